#include "cases/families/copies.h"

#include <string.h>

#include "cases/marker.h"
#include "cases/other_values.h"

tpeg_node *copy_counterpart(const tpeg_node *original, const tpeg_node *node, tpeg_node *copy)
{
    tpeg_node *twin = copy;
    for (const tpeg_node *at = original; at != node; at = tpeg_walk(original, at))
        twin = tpeg_walk(copy, twin);
    return twin;
}

tpeg_node *copy_frame_of(case_draft *draft, const tpeg_node *node)
{
    const tpeg_node *frame = tpeg_enclosing(node, TPEG_FRAME);
    return copy_counterpart(frame, node, draft_add_frame(draft, tpeg_copy(draft->arena, frame)));
}

/* Flags and main codes would change what else the message may hold. */
static bool can_change(const tpeg_node *node)
{
    return tpeg_type_of(node)->table ? !value_chooses_table(node) : value_is_quantity(node);
}

void copy_change_values(case_draft *draft, tpeg_node *root)
{
    for (tpeg_node *node = root; node; node = tpeg_walk(root, node)) {
        const uint8_t *marker = marker_in(node);
        char other[MARKER_SIZE + 1];
        if (marker) {
            marker_make(draft->serial++, other);
            memcpy((uint8_t *)marker, other, MARKER_SIZE);
        } else if (contrast_is_value(node) && can_change(node) &&
                   !is_sni(draft->test.application)) {
            node->number = value_near(node);
        }
    }
}
