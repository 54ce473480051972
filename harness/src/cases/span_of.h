/* The span of one node in the encoding of a tree. */
#ifndef CASES_SPAN_OF_H
#define CASES_SPAN_OF_H

#include <tpeg/tpeg.h>

/* The node's span in that role, or else its first. A node with no bytes gets its holder's selector
 * or first span, and one that is compressed gets the compressed data. `node` is NULL in the result
 * if there is no span at all. */
tpeg_span span_of(const tpeg_spans *spans, const tpeg_node *node, tpeg_span_role role);

#endif
