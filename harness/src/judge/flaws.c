#include "judge/flaws.h"

#include <string.h>

/* The count of flaws if it is none of them. */
static size_t find_field(const known_flaws *flaws, const tpeg_field *field)
{
    size_t at = 0;
    while (at < flaws->count && flaws->fields[at] != field)
        at++;
    return at;
}

bool flaws_add(known_flaws *flaws, const test_case *test, const verdict *miss)
{
    if (!miss->field || flaws->count == MAX_FLAWS || find_field(flaws, miss->field) < flaws->count)
        return false;
    flaws->rules[flaws->count] = test->requirement;
    flaws->fields[flaws->count++] = miss->field;
    return true;
}

/* A case on a class is about its attributes, and any other case about its focus alone. */
static bool is_under_test(const comparison *state, const tpeg_node *node, const tpeg_field *unsent)
{
    const tpeg_node *focus = state->focus, *holder = unsent ? node : node->parent;
    while (holder && tpeg_type_of(holder)->kind == TPEG_LIST && holder != focus)
        holder = holder->parent;
    return (!unsent && node_within(focus, node)) ||
           (strstr(state->rule->id, ".layout.") && holder == focus);
}

bool flaws_cover(const comparison *state, const tpeg_node *node, const tpeg_field *unsent)
{
    const known_flaws *flaws = state->overlooked;
    size_t at = find_field(flaws, unsent ? unsent : node->field);
    return at < flaws->count && (unsent || item_around(node) != node) &&
           !(flaws->spare_focus &&
             (flaws->rules[at] == state->rule || is_under_test(state, node, unsent)));
}
