#include "cases/span_of.h"

#include "cases/expectation.h"

tpeg_span span_of(const tpeg_spans *spans, const tpeg_node *node, tpeg_span_role role)
{
    const tpeg_span *first = NULL;
    if (!node)
        return (tpeg_span){0};
    for (size_t i = 0; i < spans->count; i++) {
        const tpeg_span *span = &spans->items[i];
        if (span->size && span->node == node && span->role == role)
            return *span;
        if (span->size && !first && node_within(span->node, node))
            first = span;
    }
    return first ? *first : span_of(spans, node->parent, TPEG_SPAN_SELECTOR);
}
