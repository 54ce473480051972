#include "campaign/stream_list.h"

#include <tpeg/sample.h>

#include "base/memory.h"

enum { MOST_STREAMS = 1024 };

void streams_offer(stream_list *list, const buffer *prefix, const uint8_t *bytes, size_t size)
{
    tpeg_random random = {++list->offered};
    size_t place = list->count;
    if (place == MOST_STREAMS) {
        place = (size_t)tpeg_random_below(&random, list->offered);
    } else {
        list->items = xgrow(list->items, list->count++, &list->capacity, sizeof *list->items);
        list->items[place] = (buffer){0};
    }
    if (place >= list->count)
        return;
    buffer_truncate(&list->items[place], 0);
    if (prefix)
        buffer_add(&list->items[place], buffer_text(prefix), prefix->size);
    buffer_add(&list->items[place], bytes, size);
}

void streams_free(stream_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        buffer_free(&list->items[i]);
    free(list->items);
}
