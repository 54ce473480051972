#include "judge/absence.h"

#include <string.h>

claim_state compare_claim(const comparison *state, const tpeg_field *field)
{
    uint8_t *known = &state->field_claims[field->serial];
    if (!*known || !field->serial)
        *known = (uint8_t)(1 + profile_field(state->claim, field));
    return (claim_state)(*known - 1);
}

/* Equal for nodes that stand in the same place in their items. */
static uint32_t path_hash(const tpeg_node *node)
{
    uint64_t hash = 0;
    for (; node && tpeg_type_of(node)->kind < TPEG_COMPONENT_FRAME; node = node->parent)
        hash = (hash ^ (uintptr_t)node->field) * UINT64_C(0x9E3779B97F4A7C15) + (hash >> 29);
    return (uint32_t)(hash >> 32);
}

static bool has_path(const shown_fields *shown, uint32_t path)
{
    for (size_t i = 0; shown && i < shown->count; i++)
        if (shown->paths[i] == path)
            return true;
    return false;
}

static bool is_free(const comparison *state, const tpeg_node *node)
{
    return compare_claim(state, node->field) != CLAIM_YES &&
           !has_path(state->seen->before, path_hash(node));
}

/* A receiver needs only one of the methods in a container. */
static bool is_spare_method(const tpeg_node *node)
{
    size_t methods = 0;
    if (location_method_of(node->field) == LOCATION_METHODS)
        return false;
    for (const tpeg_node *other = node->parent->child; other; other = other->next)
        methods += location_method_of(other->field) < LOCATION_METHODS;
    return methods > 1;
}

/* What is elective may be given up whole for an elective part of it that the case is about, as a
 * location for its kind of shape. */
static const tpeg_node *unread_part(const comparison *state, const tpeg_node *node)
{
    for (const tpeg_node *part = node; part && node->field->elective; part = tpeg_walk(node, part))
        if (part->field->elective &&
            (node_within(state->focus, part) || node_within(part, state->focus)) &&
            is_free(state, part))
            return part;
    return NULL;
}

bool absence_is_allowed(comparison *state, const tpeg_node *node)
{
    const tpeg_field *field = node->field;
    if (node == state->optional || (field->default_kind == TPEG_DEFAULT_NUMBER &&
                                    field->default_number == node->number + field->type->bias))
        return true;
    const tpeg_node *lacked =
        is_free(state, node) || is_spare_method(node) ? node : unread_part(state, node);
    if (!lacked)
        return false;
    state->seen->last_lack = lacked->field;
    state->seen->lacks++;
    if (node_within(state->focus, node))
        state->unreported = lacked->field;
    return true;
}

void absence_note_match(comparison *state, const tpeg_node *node, const json_t *found,
                        bool lacks_within)
{
    shown_fields *shown = &state->seen->now;
    if (lacks_within && node == state->focus && json_is_void(found))
        state->unreported = state->seen->last_lack;
    if (compare_claim(state, node->field) == CLAIM_YES || shown->count == MAX_SHOWN ||
        json_is_void(found))
        return;
    uint32_t path = path_hash(node);
    if (!has_path(shown, path))
        shown->paths[shown->count++] = path;
}

static bool sends_path(const expectation *expect, uint32_t path)
{
    for (size_t i = 0; i < expect->item_count; i++)
        for (const tpeg_node *node = expect->items[i].node; node;
             node = tpeg_walk(expect->items[i].node, node))
            if (path_hash(node) == path)
                return true;
    return false;
}

bool absence_varies_only_values(const test_case *test)
{
    const expectation *own = test->expectation;
    bool is_on_values = strstr(test->id, "/value/") || strstr(test->id, "/code/");
    if (!is_on_values || !test->control || !own->focus || own->refusable || own->feature ||
        own->primitive || case_character_table(test) != case_character_table(test->control) ||
        !item_around(own->focus))
        return false;
    /* An encoder was not given the location that its control's tree has. */
    if (test->control->expectation->without_location && !own->without_location)
        return false;
    const tpeg_node *item = item_around(own->focus);
    for (const tpeg_node *node = item; node; node = tpeg_walk(item, node))
        if (!sends_path(test->control->expectation, path_hash(node)))
            return false;
    return true;
}
