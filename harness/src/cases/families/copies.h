/* Cases that begin as a copy of another. */
#ifndef CASES_FAMILIES_COPIES_H
#define CASES_FAMILIES_COPIES_H

#include "cases/framing.h"

/* The node of `copy` that stands where `node` does in `original`. */
tpeg_node *copy_counterpart(const tpeg_node *original, const tpeg_node *node, tpeg_node *copy);
/* Opens a copy of the frame that holds a node of an earlier case, and returns the node's copy. */
tpeg_node *copy_frame_of(case_draft *draft, const tpeg_node *node);
/* Gives other markers, quantities and codes to all within a node. Every size stays. */
void copy_change_values(case_draft *draft, tpeg_node *root);

#endif
