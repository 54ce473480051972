/* Changes to which attributes and components there are, and to their order. */
#include "state.h"

enum { MOST_COPIES = 300 };

static bool is_list(const tpeg_node *node)
{
    return tpeg_type_of(node)->kind == TPEG_LIST && !node->raw;
}

static bool takes_fields(const tpeg_node *node)
{
    return (tpegm_is_record(node) && node->field != &tpeg_opaque_frame) || is_list(node);
}

/* Adding an optional attribute is what sets its selector bit. */
bool tpegm_add_field(tpeg_mutator *state)
{
    tpeg_node *parent = tpegm_pick(state, state->focus, takes_fields);
    if (!parent)
        return false;
    const tpeg_type *type = tpeg_type_of(parent);
    const tpeg_field *field = type->item;
    if (!is_list(parent)) {
        size_t first = type->kind == TPEG_COMPONENT_FRAME; /* the SCID stays */
        size_t count = type->field_count - first, start = tpegm_below(state, count);
        /* A field that is absent is worth more than a new value for one that is there. */
        for (size_t i = 0; i < count && (!field || tpeg_child(parent, field)) && i < 3; i++)
            field = &type->fields[first + (start + i) % count];
    }
    static const tpeg_fill fills[] = {TPEG_FILL_LEAST, TPEG_FILL_LEAST, TPEG_FILL_ATTRIBUTES,
                                      TPEG_FILL_RANDOM};
    tpeg_fill fill = fills[tpegm_below(state, COUNT_OF(fills))];
    state->added = tpeg_add_sample(&state->arena, parent, field, fill, &state->random);
    return state->added != NULL;
}

static bool is_optional_branch(const tpeg_node *node)
{
    return (node->raw || tpeg_holds_nodes(tpeg_type_of(node))) && tpegm_is_optional(node);
}

bool tpegm_remove_node(tpeg_mutator *state)
{
    tpeg_node *node = tpegm_pick(state, state->focus,
                                 tpegm_one_in(state, 2) ? is_optional_branch : tpegm_is_optional);
    if (node == state->focus)
        return false;
    tpeg_detach(node);
    return node != NULL;
}

/* Its place among its siblings shows on the wire. */
static bool is_item(const tpeg_node *node)
{
    if (!node->parent)
        return false;
    tpeg_kind holder = tpeg_type_of(node->parent)->kind;
    return holder == TPEG_LIST || holder == TPEG_MULTIPLEX ||
           (holder != TPEG_CHOICE && holder != TPEG_FRAME && tpeg_is_sub_component(node));
}

bool tpegm_repeat_node(tpeg_mutator *state)
{
    tpeg_node *node = tpegm_pick(state, state->focus, is_item);
    tpeg_writer *bytes = tpegm_scratch(state);
    if (!node || tpeg_encode(node, bytes, NULL, NULL) != TPEG_OK)
        return false;
    size_t fitting = state->request.max_size / (bytes->size + 1);
    size_t copies = 1;
    if (tpegm_one_in(state, 3))
        copies += tpegm_some_size(state, fitting < MOST_COPIES ? fitting : MOST_COPIES);
    for (; copies > 0; copies--) {
        tpeg_node *copy = tpeg_copy(&state->arena, node);
        if (!copy)
            return false;
        tpeg_insert(node->parent, node, copy);
        state->added = copy;
    }
    return true;
}

static bool has_later_item(const tpeg_node *node)
{
    return node->next && is_item(node) && is_item(node->next);
}

bool tpegm_move_node(tpeg_mutator *state)
{
    tpeg_node *node = tpegm_pick(state, state->focus, has_later_item);
    if (!node)
        return false;
    tpeg_node *parent = node->parent, *after = node->next;
    while (after->next && tpegm_one_in(state, 2))
        after = after->next;
    tpeg_detach(node);
    tpeg_insert(parent, after, node);
    return true;
}

/* A node of the frame that is of the same type as the parent of `part`, or NULL. */
static tpeg_node *find_home(tpeg_mutator *state, const tpeg_node *part)
{
    tpeg_node *home = NULL;
    size_t seen = 0;
    for (tpeg_node *node = state->frame; node; node = tpeg_walk(state->frame, node))
        if (tpeg_type_of(node) == tpeg_type_of(part->parent) && !node->raw &&
            tpegm_one_in(state, ++seen))
            home = node;
    return home;
}

/* Where a part has no home, the part that holds it may have one. Without a donor the frame is its
 * own, which nests a class that may contain itself. */
bool tpegm_splice(tpeg_mutator *state)
{
    const tpeg_node *part = tpegm_pick(state, state->donor ? state->donor : state->frame, is_item);
    tpeg_node *home = NULL;
    while (part && !(is_item(part) && (home = find_home(state, part))))
        part = part->parent;
    tpeg_node *copy = tpeg_copy(&state->arena, part);
    if (!copy)
        return false;
    tpeg_node *rival = tpeg_child(home, copy->field);
    if (!rival) {
        tpeg_append(home, copy);
    } else {
        tpeg_insert(home, rival, copy);
        if (copy->field->presence == TPEG_CHILD && !copy->field->repeats)
            tpeg_detach(rival);
    }
    bool needs_route = tpeg_type_of(copy)->kind == TPEG_COMPONENT_FRAME &&
                       tpeg_get_number(copy, "scid", 0) != 0 && tpeg_type_of(copy)->model;
    return !needs_route || tpegm_route(state, state->frame, copy);
}
