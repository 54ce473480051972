#include "judge/flaws.h"

static bool has_field(const known_flaws *flaws, const tpeg_field *field)
{
    for (size_t i = 0; i < flaws->count; i++)
        if (flaws->fields[i] == field)
            return true;
    return false;
}

bool flaws_add(known_flaws *flaws, const verdict *miss)
{
    if (!miss->field || flaws->count == MAX_FLAWS || has_field(flaws, miss->field))
        return false;
    flaws->fields[flaws->count++] = miss->field;
    return true;
}

/* A case on a class is about its attributes, and any other case about its focus alone. */
static bool is_under_test(const comparison *state, const tpeg_node *node, const tpeg_field *unsent)
{
    const tpeg_node *focus = state->focus, *holder = unsent ? node : node->parent;
    while (holder && tpeg_type_of(holder)->kind == TPEG_LIST && holder != focus)
        holder = holder->parent;
    return (!unsent && node_within(focus, node)) || (state->is_on_layout && holder == focus);
}

bool flaws_cover(const comparison *state, const tpeg_node *node, const tpeg_field *unsent)
{
    const known_flaws *flaws = state->overlooked;
    return has_field(flaws, unsent ? unsent : node->field) &&
           (unsent || item_around(node) != node) &&
           !(flaws->spare_focus && is_under_test(state, node, unsent));
}
