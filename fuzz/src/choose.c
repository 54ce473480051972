/* Random choices, and the kinds of node that changes look for. */
#include "state.h"

size_t tpegm_below(tpeg_mutator *state, size_t bound)
{
    return (size_t)tpeg_random_below(&state->random, bound);
}

bool tpegm_one_in(tpeg_mutator *state, size_t chances)
{
    return tpegm_below(state, chances) == 0;
}

size_t tpegm_some_size(tpeg_mutator *state, size_t most)
{
    static const size_t edges[] = {8, 16, 16, 32, 32, 64, 128, 128, 255, 256, 1024, 16384, 32768};
    size_t size = tpegm_below(state, 6);
    if (tpegm_one_in(state, 3))
        size = edges[tpegm_below(state, COUNT_OF(edges))] + tpegm_below(state, 3) - 1;
    return size <= most ? size : tpegm_below(state, most + 1);
}

/* In one walk: after `seen` candidates, the next to take over the choice lies 1/u times as far. */
tpeg_node *tpegm_pick(tpeg_mutator *state, const tpeg_node *root, node_test test)
{
    enum { SCALE = 1 << 16 };
    const tpeg_node *chosen = NULL;
    size_t seen = 0, next = 1;
    for (const tpeg_node *node = root; node; node = tpeg_walk(root, node)) {
        if (!test(node) || ++seen < next)
            continue;
        chosen = node;
        next = seen * SCALE / (1 + tpegm_below(state, SCALE)) + 1;
    }
    return (tpeg_node *)chosen;
}

bool tpegm_is_record(const tpeg_node *node)
{
    const tpeg_type *type = tpeg_type_of(node);
    return type->field_count > 0 && type->kind != TPEG_FRAME && !node->raw;
}

bool tpegm_is_optional(const tpeg_node *node)
{
    if (!node->parent)
        return false;
    tpeg_kind holder = tpeg_type_of(node->parent)->kind;
    if (holder == TPEG_FRAME)
        return node->field == &tpeg_frame_fields[TPEG_F_GAP] ||
               node->field == &tpeg_frame_fields[TPEG_F_MISSING];
    return holder == TPEG_LIST || holder == TPEG_MULTIPLEX ||
           (holder != TPEG_CHOICE && node->field->presence != TPEG_ALWAYS);
}

bool tpegm_is_bytes(const tpeg_node *node)
{
    const tpeg_type *type = tpeg_type_of(node);
    return node->field != &tpeg_frame_fields[TPEG_F_COMPRESSED] &&
           (node->raw || (!tpeg_holds_number(type) && !tpeg_holds_nodes(type)));
}
