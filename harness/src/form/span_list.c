#include "form/span_list.h"

#include "base/memory.h"

typedef struct {
    json_int_t from, to;
    const char *path, *meaning;
} listed_span;

static listed_span span_at(const json_t *spans, size_t index)
{
    const json_t *span = json_array_get(spans, index);
    json_int_t from = json_integer_value(json_object_get(span, "offset"));
    return (listed_span){from, from + json_integer_value(json_object_get(span, "size")),
                         json_string_value(json_object_get(span, "path")),
                         json_string_value(json_object_get(span, "meaning"))};
}

static void add_within(json_t *spans, listed_span span, json_int_t from, json_int_t to)
{
    from = span.from > from ? span.from : from;
    to = span.to < to ? span.to : to;
    if (from < to)
        json_array_append_new(spans, must(json_pack("{sIsIssss}", "offset", from, "size", to - from,
                                                    "path", span.path, "meaning", span.meaning)));
}

json_t *span_list_set_apart(json_t *spans, uint64_t offset, size_t size, const char *meaning)
{
    json_t *parts = must(json_array());
    json_int_t start = (json_int_t)offset, end = start + (json_int_t)size;
    for (size_t i = 0; i < json_array_size(spans); i++) {
        listed_span span = span_at(spans, i);
        add_within(parts, span, span.from, start);
        if (span.from <= start && start < span.to)
            add_within(parts, (listed_span){start, end, span.path, meaning}, start, end);
        add_within(parts, span, end, span.to);
    }
    json_decref(spans);
    return parts;
}

json_t *span_list_cut(json_t *spans, uint64_t offset, size_t size)
{
    json_t *parts = must(json_array());
    for (size_t i = 0; i < json_array_size(spans); i++) {
        listed_span span = span_at(spans, i);
        span.from -= (json_int_t)offset;
        span.to -= (json_int_t)offset;
        add_within(parts, span, 0, (json_int_t)size);
    }
    json_decref(spans);
    return parts;
}
