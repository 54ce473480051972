/* A bounded list of streams: past its limit, it keeps a fair sample of what it is offered. */
#ifndef CAMPAIGN_STREAM_LIST_H
#define CAMPAIGN_STREAM_LIST_H

#include <stdint.h>

#include "base/buffer.h"

/* A zeroed list is ready for use. */
typedef struct {
    buffer *items;
    size_t count, capacity, offered;
} stream_list;

/* The stream is the bytes behind `prefix`, which may be NULL. */
void streams_offer(stream_list *list, const buffer *prefix, const uint8_t *bytes, size_t size);
void streams_free(stream_list *list);

#endif
