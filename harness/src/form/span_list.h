/* Changes to a list of spans as listing_spans gives it. Each takes the list over, and returns
 * another. */
#ifndef FORM_SPAN_LIST_H
#define FORM_SPAN_LIST_H

#include <jansson.h>
#include <stdint.h>

/* Gives some bytes a span of their own. The reference keeps all of a damaged unit as one run of
 * bytes, or reads it out of step. */
json_t *span_list_set_apart(json_t *spans, uint64_t offset, size_t size, const char *meaning);
/* What lies within some bytes, with offsets from their start. */
json_t *span_list_cut(json_t *spans, uint64_t offset, size_t size);

#endif
