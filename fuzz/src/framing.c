/* Changes to the frames around the content, and to the SNI's routing of it. */
#include "state.h"

enum { SEED_SID = 0x00824D };

const tpeg_model *tpegm_some_application(tpeg_mutator *state)
{
    const tpeg_model *chosen = NULL;
    size_t seen = 0;
    for (size_t i = 0; i < tpeg_registry_count(state->registry); i++) {
        const tpeg_model *model = tpeg_registry_at(state->registry, i);
        if (model->frame && tpeg_find_application(state->registry, model->aid) == model &&
            tpegm_one_in(state, ++seen))
            chosen = model;
    }
    return chosen;
}

/* The SNI of a frame, which is made if there is none. It stands first, to route what follows. */
static tpeg_node *sni_of(tpeg_mutator *state, tpeg_node *frame)
{
    const tpeg_model *sni = tpeg_find_model(state->registry, "sni");
    tpeg_node *multiplex = tpegm_part(frame, TPEG_F_MULTIPLEX);
    tpeg_node *node = tpeg_child(multiplex, sni->frame->value);
    if (node)
        return node;
    node = tpeg_add_component_frame(&state->arena, frame, sni, 0);
    if (node) {
        tpeg_detach(node);
        tpeg_insert(multiplex, NULL, node);
    }
    return node;
}

bool tpegm_route(tpeg_mutator *state, tpeg_node *frame, tpeg_node *component_frame)
{
    tpeg_node *sni = sni_of(state, frame);
    tpeg_node *scid = tpeg_get(component_frame, "scid");
    uint16_t aid = tpeg_type_of(component_frame)->model->aid;
    bool taken[256] = {true};
    if (!sni || !scid)
        return false;
    for (const tpeg_node *line = tpeg_first(tpeg_get(tpeg_get(sni, "gst1"), "lines")); line;
         line = line->next) {
        scid->number = tpeg_get_number(line, "scid", 0);
        if (scid->number != 0 && tpeg_get_number(line, "applicationID", -1) == aid)
            return true;
        taken[(uint8_t)scid->number] = true;
    }
    for (scid->number = 1; scid->number < UINT8_MAX && taken[scid->number];)
        scid->number++;
    return tpeg_add_route(&state->arena, sni, (uint8_t)scid->number, aid);
}

static bool add_message(tpeg_mutator *state, tpeg_node *component_frame)
{
    const tpeg_type *type = tpeg_type_of(component_frame);
    size_t roles = type->field_count - type->attribute_count;
    const tpeg_field *role = &type->fields[type->attribute_count + tpegm_below(state, roles)];
    /* A made-up GST1 would undo the routing. */
    if (roles == 0 || (!role->repeats && tpeg_child(component_frame, role)))
        return true;
    return tpeg_add_sample(&state->arena, component_frame, role, TPEG_FILL_RANDOM, &state->random);
}

static bool add_content(tpeg_mutator *state, tpeg_node *frame, const tpeg_model *application)
{
    if (!application || !application->frame || !tpegm_part(frame, TPEG_F_MULTIPLEX))
        return false;
    if (application == tpeg_find_model(state->registry, "sni")) {
        tpeg_node *sni = sni_of(state, frame);
        return sni && (tpeg_get(sni, "gst1") || tpeg_add_route(&state->arena, sni, 0, 0)) &&
               add_message(state, sni);
    }
    tpeg_node *node = tpeg_add_component_frame(&state->arena, frame, application, 0);
    return node && tpegm_route(state, frame, node) && add_message(state, node);
}

tpeg_node *tpegm_new_frame(tpeg_mutator *state, const tpeg_model *application)
{
    tpeg_node *frame = tpeg_service_frame_new(&state->arena, SEED_SID);
    return add_content(state, frame, application) ? frame : NULL;
}

bool tpegm_add_application(tpeg_mutator *state)
{
    return add_content(state, state->frame, tpegm_some_application(state));
}

static bool is_gst1_line(const tpeg_node *node)
{
    return tpeg_type_of(node)->kind == TPEG_STRUCTURE &&
           tpeg_type_is(tpeg_type_of(node), "sni", "GST1Line");
}

static bool set_number(tpeg_node *node, size_t number)
{
    if (!node || node->raw)
        return false;
    node->number = (int64_t)number;
    return true;
}

/* Moves a service component to another SCID, in its line and in its frames alike. */
static bool renumber(tpeg_mutator *state, tpeg_node *line)
{
    int64_t old = tpeg_get_number(line, "scid", 0);
    size_t scid = tpegm_one_in(state, 4) ? UINT8_MAX : 1 + tpegm_below(state, UINT8_MAX);
    for (tpeg_node *node = tpeg_first(tpegm_part(state->frame, TPEG_F_MULTIPLEX)); node;
         node = node->next)
        if (old != 0 && tpeg_get_number(node, "scid", 0) == old)
            set_number(tpeg_get(node, "scid"), scid);
    return set_number(tpeg_get(line, "scid"), scid);
}

static bool is_component_frame(const tpeg_node *node)
{
    return tpeg_type_of(node)->kind == TPEG_COMPONENT_FRAME;
}

bool tpegm_set_character_table(tpeg_mutator *state, uint8_t table)
{
    const tpeg_node *line = tpegm_pick(state, state->frame, is_gst1_line);
    return line && set_number(tpeg_get(line->parent->parent, "characterTable"), table);
}

bool tpegm_change_routing(tpeg_mutator *state)
{
    static const uint8_t tables[] = {0, 1, 2, 5, 7, 11, 12, 15, 125, 125, 125, 126, 127, 128, 255};
    tpeg_node *line = tpegm_pick(state, state->frame, is_gst1_line);
    size_t way = tpegm_below(state, 8);
    if (way == 0)
        return set_number(tpegm_part(state->frame, TPEG_F_SID), tpegm_below(state, 1 << 24));
    if (way == 1)
        return set_number(tpeg_get(tpegm_pick(state, state->frame, is_component_frame), "scid"),
                          tpegm_below(state, 4));
    if (!line)
        return false;
    if (way == 2)
        return set_number(tpeg_get(line, "applicationID"), tpegm_some_application(state)->aid);
    if (way < 5)
        return renumber(state, line);
    return tpegm_set_character_table(state, tables[tpegm_below(state, COUNT_OF(tables))]);
}

bool tpegm_change_encryption(tpeg_mutator *state)
{
    tpeg_node *indicator = tpegm_part(state->frame, TPEG_F_ENCRYPTION);
    if (!indicator || !tpegm_part(state->frame, TPEG_F_MULTIPLEX))
        return false;
    size_t other = tpegm_one_in(state, 2) ? TPEG_ZLIB : 1 + tpegm_below(state, UINT8_MAX);
    return set_number(indicator, indicator->number != 0 ? 0 : other);
}

bool tpegm_change_gap(tpeg_mutator *state)
{
    tpeg_writer *bytes = tpegm_scratch(state);
    size_t size = 1 + tpegm_some_size(state, state->request.max_size);
    if (tpegm_one_in(state, 2))
        tpeg_write_room(bytes, 0, size);
    else
        tpegm_write_noise(state, bytes, size);
    tpeg_node *gap = tpegm_part(state->frame, TPEG_F_GAP);
    gap = gap ? gap : tpeg_add(&state->arena, state->frame, &tpeg_frame_fields[TPEG_F_GAP]);
    return tpegm_take_scratch(state, gap);
}

static tpeg_node *new_directory(tpeg_mutator *state)
{
    tpeg_arena *arena = &state->arena;
    tpeg_node *frame = tpeg_node_new(arena, &tpeg_frame);
    tpeg_node *type = tpeg_add(arena, frame, &tpeg_frame_fields[TPEG_F_FRAME_TYPE]);
    tpeg_node *list = tpeg_add(arena, frame, &tpeg_frame_fields[TPEG_F_SERVICES]);
    if (!type || !list)
        return NULL;
    type->number = TPEG_DIRECTORY_FRAME;
    int64_t sid = tpeg_get_number(state->frame, "sid", SEED_SID);
    for (size_t count = tpegm_some_size(state, UINT8_MAX); count > 0; count--)
        if (!tpeg_add_number(arena, list, tpeg_type_of(list)->item, sid ^ (int64_t)(count - 1)))
            return NULL;
    return frame;
}

static bool follow_with(tpeg_mutator *state, tpeg_node *frame)
{
    if (!frame)
        return false;
    frame->next = state->frame->next;
    state->frame->next = frame;
    return true;
}

bool tpegm_add_frame(tpeg_mutator *state)
{
    size_t way = tpegm_below(state, 4);
    if (way == 0)
        return follow_with(state, new_directory(state));
    if (way == 1)
        return follow_with(state, tpegm_new_frame(state, tpegm_some_application(state)));
    return follow_with(state, tpeg_copy(&state->arena, state->frame));
}

/* The last component frame moves to a frame of its own, where it relies on remembered routing. */
bool tpegm_split_frame(tpeg_mutator *state)
{
    tpeg_node *last = tpeg_first(tpegm_part(state->frame, TPEG_F_MULTIPLEX));
    if (!last || !last->next)
        return false;
    while (last->next)
        last = last->next;
    tpeg_node *frame =
        tpeg_service_frame_new(&state->arena, (uint32_t)tpeg_get_number(state->frame, "sid", 0));
    if (!frame)
        return false;
    tpeg_detach(last);
    tpeg_append(tpegm_part(frame, TPEG_F_MULTIPLEX), last);
    return follow_with(state, frame);
}
