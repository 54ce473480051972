/* Forward compatibility beside messages: unknown root components, SNI components and bearers, and
 * the ids of a toolkit. */
#include <string.h>

#include "cases/families/families.h"
#include "cases/families/unknown.h"

enum { BODY = 6, LONG_BODY = 300, LAST_METHOD_ID = 15 };

static void begin(case_draft *draft, application_map *map, const char *name)
{
    draft_begin(draft, map, is_sni(map->model) ? "sni.skip.component" : "ssf.skip.root",
                "%s/skip/root/%s", map->model->name, name);
    draft->expect.like_control = draft->test.quick = true;
}

static tpeg_node *last_attribute(const tpeg_node *component_frame)
{
    tpeg_node *last = NULL;
    for (tpeg_node *child = component_frame->child; child && !tpeg_is_sub_component(child);
         child = child->next)
        last = child;
    return last;
}

/* The SNI's own components are there already. */
static tpeg_node *stage_two(case_draft *draft)
{
    tpeg_node *payload = framing_payload(draft, ITEM_MUST);
    if (!is_sni(draft->test.application))
        content_message(draft, payload->parent);
    draft_expect(draft, payload->parent, ITEM_MUST);
    return payload->parent;
}

static void add_unknown_roots(case_draft *draft, application_map *map)
{
    static const struct {
        const char *name, *where;
        size_t before, size;
    } kinds[] = {{"unknown-first", "before", 0, BODY},
                 {"unknown-between", "between", 1, BODY},
                 {"unknown-last", "after", SIZE_MAX, BODY},
                 {"unknown-empty", "between", 1, 0},
                 {"unknown-long", "between", 1, LONG_BODY}};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        begin(draft, map, kinds[i].name);
        draft->test.quick = i == 0 || kinds[i].size == LONG_BODY;
        draft_says(draft,
                   "An unknown component of %zu bytes %s the known ones of a component frame",
                   kinds[i].size, kinds[i].where);
        tpeg_node *holder = stage_two(draft), *after = last_attribute(holder);
        for (size_t k = 0; k < kinds[i].before && after->next; k++)
            after = after->next;
        tpeg_reader body = tpeg_reader_of(framing_noise(draft, kinds[i].size), kinds[i].size);
        if (unknown_header_in(tpeg_type_of(holder)) == TPEG_PREFIX_U8)
            body = tpeg_read_part(&body, kinds[i].size / 2);
        unknown_insert(draft, holder, after,
                       (unknown_content){unknown_id(draft, i % 2), body, {0}});
        draft_end(draft);
    }
}

static tpeg_node *make_decoy(case_draft *draft, const tpeg_node *holder)
{
    tpeg_node *host = must(tpeg_node_new(draft->arena, holder->field));
    *host = (tpeg_node){.field = holder->field, .parent = holder->parent};
    tpeg_append(host, must(tpeg_copy(draft->arena, holder->child)));
    tpeg_node *decoy = is_sni(draft->test.application)
                           ? content_put(draft, host, "serviceInformation")
                           : content_message(draft, host);
    draft_expect(draft, decoy, ITEM_NEVER);
    return decoy;
}

static void add_root_decoys(case_draft *draft, application_map *map)
{
    begin(draft, map, "decoy-inside");
    draft_says(draft, "An unknown component that holds a whole known one, after the known ones");
    tpeg_node *holder = stage_two(draft), *last = holder->child;
    while (last->next)
        last = last->next;
    tpeg_reader decoy = unknown_hide(draft, make_decoy(draft, holder));
    unknown_insert(draft, holder, last, (unknown_content){unknown_id(draft, true), {0}, decoy});
    draft_end(draft);

    begin(draft, map, "decoy-with-other-id");
    draft_says(draft, "A component that is a known one in all but its id, before the known ones");
    holder = stage_two(draft);
    decoy = unknown_hide(draft, make_decoy(draft, holder));
    tpeg_node *node = must(tpeg_node_new(draft->arena, &tpeg_unknown));
    must(tpeg_set_bytes(draft->arena, node, decoy.at, tpeg_left(&decoy)));
    *(uint8_t *)node->bytes = unknown_id(draft, false);
    tpeg_insert(holder, last_attribute(holder), node);
    draft_end(draft);
}

static const model_place *find_place(const application_map *map, const char *model,
                                     const char *name)
{
    for (size_t i = 0; i < map->count; i++)
        if (place_is_record(map->places[i]) && tpeg_type_is(map->places[i]->type, model, name))
            return map->places[i];
    return NULL;
}

/* 18234-2 6.4: a toolkit counts its own ids from 0. */
static void add_toolkit_ids(case_draft *draft, application_map *map)
{
    const model_place *place = find_place(map, "lrc", "LocationReferencingContainer");
    const model_place *holder = place ? place_holder(place) : NULL;
    if (!holder)
        return;
    place_begin(draft, place, "ssf.toolkit-ids", "skip", NULL, "methods");
    draft_says(draft, "A location with several methods, whose ids the application uses too");
    tpeg_node *container = framing_place(draft, place);
    content_put(draft, container, "openLRLocationReference");
    draft->test.quick = true;
    draft_mirror(draft, framing_end(draft), OP_DECODE_MESSAGE);

    for (size_t i = holder->type->attribute_count; i < holder->type->field_count; i++) {
        const tpeg_field *role = &holder->type->fields[i];
        if (role->type->id <= LAST_METHOD_ID)
            continue;
        place_begin(draft, place, "ssf.toolkit-ids", "skip", role, "decoy");
        draft_says(draft, "A location with an unknown method that has the id and form of %s",
                   role->type->name);
        container = framing_place(draft, place);
        tpeg_reader decoy = unknown_hide(draft, content_add(draft, container->parent, role));
        tpeg_node *method = must(tpeg_node_new(draft->arena, &tpeg_unknown));
        tpeg_insert(container, NULL,
                    must(tpeg_set_bytes(draft->arena, method, decoy.at, tpeg_left(&decoy))));
        draft_mirror(draft, framing_end(draft), OP_DECODE_MESSAGE);
    }
}

static void add_unknown_bearer(case_draft *draft, const char *line_name)
{
    const model_place *place = find_place(&draft->maps[0], "sni", line_name);
    place_begin(draft, place, "sni.skip.bearer", "skip", NULL, "unknown-bearer");
    draft_says(draft, "A %s with a bearer of an unknown type, then one with a known bearer",
               line_name);
    tpeg_node *line = framing_place(draft, place);
    tpeg_node *next = line->next ? line->next : content_add(draft, line->parent, line->field);
    content_put(draft, content_put(draft, next, "bearer"), "internetBearer");
    unknown_content content = {
        unknown_id(draft, false), tpeg_reader_of(framing_noise(draft, BODY), BODY), {0}};
    tpeg_reader bytes = unknown_bytes(draft, TPEG_PREFIX_U16, content);
    content_disguise(draft, content_put(draft, line, "bearer"), bytes.at, tpeg_left(&bytes));
    draft->expect.optional = line;
    draft->test.quick = true;
    draft_mirror(draft, framing_end(draft), OP_DECODE_MESSAGE);
}

static void add_roots(case_draft *draft, application_map *map)
{
    if (unknown_header_in(map->model->frame) != TPEG_PREFIX_NONE) {
        add_unknown_roots(draft, map);
        add_root_decoys(draft, map);
    }
    add_toolkit_ids(draft, map);
}

void family_skip_root(case_draft *draft)
{
    each_application(draft, add_roots);
    add_unknown_bearer(draft, "SameServiceLine");
    add_unknown_bearer(draft, "RelatedServiceLine");
}
