/* The limits that a profile states: at each, just beyond it, and as far beyond as will fit. Content
 * follows the excess, within its class and in the next message, to show a decoder that loses its
 * way. */
#include "cases/families/families.h"

enum {
    FAR_STRING = 4000,
    FAR_LIST = 250,
    MOST_ITEMS = 1000,
    MOST_SERVICES = 200,
    FRAME_ROOM = 60000,
    FAR_FRAME = TPEG_FRAME_HEADER + UINT16_MAX
};

typedef enum { AT, BEYOND, FAR_BEYOND, REACHES } reach;
static const char *const reach_names[] = {"at", "beyond", "far-beyond"};

/* 0 where there is no such case. */
static size_t size_for(reach how, size_t limit, size_t far)
{
    size_t size = how == AT ? limit : how == BEYOND ? limit + 1 : far;
    return !limit || size > far || (how == FAR_BEYOND && size <= limit + 1) ? 0 : size;
}

static tpeg_node *begin(case_draft *draft, const model_place *place, const tpeg_field *field,
                        const char *requirement_id, const char *limit, reach how)
{
    place_begin(draft, place, requirement_id, "limit", field,
                arena_format(&draft->all->arena, "%s-%s", limit, reach_names[how]));
    draft->expect.is_past_limit = how != AT;
    draft->expect.cause =
        arena_format(&draft->all->arena, "%s %s the limit", limit, how == AT ? "at" : "beyond");
    draft->test.for_exec = place_is_central(place);
    draft->test.quick = place->cost <= 3;
    return place_stage_full(draft, place);
}

/* A one-byte length around it may leave no room, and then there is no case. */
static void end(case_draft *draft, const tpeg_node *focus)
{
    const tpeg_node *item = item_around(focus);
    draft->scratch.size = 0;
    if (tpeg_encode(item, &draft->scratch, NULL, NULL) != TPEG_OK ||
        draft->scratch.size > FRAME_ROOM)
        return;
    if (!is_sni(draft->test.application))
        content_message(draft, item->parent);
    draft->expect.focus = focus;
    framing_end(draft);
}

static void add_string(case_draft *draft, const model_place *place, const tpeg_field *field,
                       reach how, size_t limit)
{
    size_t far = field_leaf(field)->prefix == TPEG_PREFIX_U8 ? UINT8_MAX
                 : limit < FAR_STRING                        ? FAR_STRING
                                                             : FRAME_ROOM;
    size_t size = size_for(how, limit, far);
    if (!size)
        return;
    tpeg_node *node =
        content_ensure(draft, begin(draft, place, field, "typ.strings", "string", how), field);
    node = field->type->kind == TPEG_LIST ? node->child : node;
    if (!node)
        return;
    content_resize(draft, node, size);
    draft_says(draft, "%s with %zu bytes in %s, where the stated limit is %zu", place->type->name,
               size, field->name, limit);
    end(draft, node);
}

static void add_list(case_draft *draft, const model_place *place, const tpeg_field *field,
                     reach how, size_t limit)
{
    const tpeg_type *type = field->type;
    bool is_list = type->kind == TPEG_LIST;
    size_t far = limit < FAR_LIST / 4   ? 4 * limit + 4
                 : limit < FAR_LIST - 1 ? FAR_LIST
                 : limit < MOST_ITEMS   ? limit + 1
                                        : MOST_ITEMS;
    size_t count =
               size_for(how, limit, is_list && type->max < (int64_t)far ? (size_t)type->max : far),
           have = 0;
    /* Each line of an SNI table takes an SCID. */
    if (!count || (is_sni(place->application) && count > FAR_LIST) ||
        (is_list && (int64_t)count < type->min))
        return;
    tpeg_node *record =
        begin(draft, place, field, is_list ? NULL : "ssf.component.repeats", "list", how);
    tpeg_node *first = content_ensure(draft, record, field), *holder = is_list ? first : record;
    const tpeg_field *item = is_list ? type->item : field;
    for (const tpeg_node *child = holder->child; child; child = child->next)
        have += child->field == item;
    if (have > count)
        return;
    for (; have < count; have++)
        content_attributes(draft, content_add(draft, holder, item), place->basis, false);
    draft_says(draft, "%s with %zu items in %s, where the stated limit is %zu", place->type->name,
               count, field->name, limit);
    end(draft, first);
}

static void add_fields(case_draft *draft, const model_place *place, reach how,
                       subject_limits limits)
{
    for (size_t i = 0; place_is_record(place) && i < place->type->field_count; i++) {
        const tpeg_field *field = &place->type->fields[i];
        const tpeg_type *leaf = field_leaf(field);
        if (field->name[0] == '_')
            continue;
        if ((leaf->kind == TPEG_STRING && leaf->display != TPEG_SHOW_LOCAL_TIME) ||
            leaf->kind == TPEG_BYTES)
            add_string(draft, place, field, how, limits.string_bytes);
        if (field->type->kind == TPEG_LIST || field->repeats)
            add_list(draft, place, field, how, limits.list_items);
    }
}

static void begin_stream(case_draft *draft, application_map *map, const char *requirement_id,
                         const char *limit, reach how)
{
    draft_begin(draft, map, requirement_id, "%s/limit/%s-%s", map->model->name, limit,
                reach_names[how]);
    draft->expect.is_past_limit = how != AT;
    draft->test.quick = true;
}

static void add_frame(case_draft *draft, application_map *map, reach how, size_t limit)
{
    size_t size = size_for(how, limit, FAR_FRAME);
    if (!size)
        return;
    begin_stream(draft, map, "ssf.frame.length", "frame", how);
    tpeg_node *filler = framing_insert_opaque(draft, framing_payload(draft, ITEM_MUST), "", 0);
    tpeg_reader least = draft_encode(draft, draft->frame, NULL);
    if (size < tpeg_left(&least))
        return;
    size_t rest = size - tpeg_left(&least);
    must(tpeg_set_bytes(draft->arena, tpeg_get(filler, "data"), framing_noise(draft, rest), rest));
    draft_varies(draft, draft->frame, TPEG_SPAN_LENGTH);
    draft->payloads = 0; /* the same service again */
    framing_payload(draft, ITEM_MUST);
    draft_says(draft, "A frame of %zu bytes, where the stated limit is %zu, then an ordinary one",
               size, limit);
    draft_end(draft);
}

static void add_services(case_draft *draft, application_map *map, reach how, size_t limit)
{
    size_t count = size_for(how, limit, MOST_SERVICES);
    if (!count || is_sni(map->model))
        return;
    begin_stream(draft, map, "ssf.service.several", "services", how);
    for (uint32_t i = 0; i < count; i++) {
        framing_frame(draft, FRAMING_SID + i);
        framing_sni(draft);
    }
    for (uint32_t i = 0; i < count; i++) {
        framing_frame(draft, FRAMING_SID + i);
        draft_expect(
            draft, content_message(draft, framing_component_frame(draft, map->model, FRAMING_SCID)),
            ITEM_MUST);
    }
    framing_payload(draft, ITEM_MUST);
    draft_says(draft,
               "%zu services, where the stated limit is %zu, then the first again with its SNI",
               count, limit);
    draft_end(draft);
}

void family_limits(case_draft *draft, subject_limits limits)
{
    for (size_t i = 0; i < draft->map_count; i++) {
        application_map *map = &draft->maps[i];
        for (reach how = AT; how < REACHES; how++) {
            for (size_t k = 0; k < map->count; k++)
                add_fields(draft, map->places[k], how, limits);
            add_frame(draft, map, how, limits.frame_bytes);
            add_services(draft, map, how, limits.services);
        }
    }
}
