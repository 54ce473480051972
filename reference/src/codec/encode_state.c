/* Refusals, spans and lengths while encoding. */
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "../arena.h"
#include "encode.h"

void tpeg__refuse(encoding *state, const tpeg_node *node, const char *format, ...)
{
    if (!tpeg__encoding_ok(state))
        return;
    state->status = TPEG_INVALID;
    if (!state->error)
        return;
    char path[256];
    char cause[240];
    tpeg_path(node, path, sizeof path);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    *state->error = (tpeg_error){0};
    (void)snprintf(state->error->message, sizeof state->error->message, "%s%s%s", path,
                   path[0] ? ": " : "", cause);
}

void tpeg__span(encoding *state, size_t start, tpeg_span_role role, const tpeg_node *node)
{
    tpeg_spans *spans = state->spans;
    if (!spans || state->out->size == start || !tpeg__encoding_ok(state))
        return;
    tpeg_span *items =
        tpeg__grow(spans->allocator, spans->items, &spans->capacity, spans->count, sizeof *items);
    if (!items) {
        state->status = TPEG_NO_MEMORY;
        return;
    }
    spans->items = items;
    items[spans->count++] = (tpeg_span){start, state->out->size - start, role, node};
}

void tpeg_spans_free(tpeg_spans *spans)
{
    tpeg_free(spans->allocator, spans->items);
    *spans = (tpeg_spans){.allocator = spans->allocator};
}

size_t tpeg__put(encoding *state, uint32_t value, size_t size, tpeg_span_role role,
                 const tpeg_node *node)
{
    size_t start = state->out->size;
    tpeg_write_uint(state->out, value, size);
    tpeg__span(state, start, role, node);
    return start;
}

pending_length tpeg__open_length(encoding *state, tpeg_prefix prefix, tpeg_span_role role,
                                 const tpeg_node *node)
{
    pending_length length = {node, prefix, 0, 0, state->spans ? state->spans->count : 0};
    length.at = tpeg__put(state, 0, prefix == TPEG_PREFIX_U16 ? 2 : 1, role, node);
    length.start = state->out->size;
    return length;
}

void tpeg__close_length(encoding *state, pending_length length, size_t width)
{
    if (!tpeg__encoding_ok(state))
        return;
    size_t value = state->out->size - length.start;
    size_t size = length.prefix == TPEG_PREFIX_U16 ? 2 : 1;
    uint64_t most = (UINT64_C(1) << 8 * (length.prefix == TPEG_PREFIX_MULTIBYTE ? 4 : size)) - 1;
    if (value > most) {
        tpeg__refuse(state, length.node, "%zu bytes do not fit its length field, which holds %zu",
                     value, (size_t)most);
        return;
    }
    if (length.prefix != TPEG_PREFIX_MULTIBYTE) {
        tpeg_patch_uint(state->out, length.at, (uint32_t)value, size);
        return;
    }
    size = tpeg_multibyte_size((int64_t)value, false);
    size = width > size && width <= TPEG_MULTIBYTE_MAX ? width : size;
    if (size > 1 && !tpeg_write_room(state->out, length.at, size - 1))
        return;
    tpeg_patch_multibyte(state->out, length.at, (int64_t)value, size);
    if (size == 1 || !state->spans)
        return;
    state->spans->items[length.span].size = size;
    for (size_t i = length.span + 1; i < state->spans->count; i++)
        state->spans->items[i].offset += size - 1;
}

tpeg_status tpeg_encode(const tpeg_node *node, tpeg_writer *out, tpeg_spans *spans,
                        tpeg_error *error)
{
    encoding state = {out, spans, error, node ? TPEG_OK : TPEG_NO_MEMORY};
    size_t size = out->size;
    size_t span_count = spans ? spans->count : 0;
    if (node)
        tpeg__encode_node(&state, node);
    tpeg_status status = state.status != TPEG_OK ? state.status : out->status;
    if (status == TPEG_OK)
        return status;
    out->size = size;
    if (spans)
        spans->count = span_count;
    if (error && status == TPEG_NO_MEMORY)
        *error = (tpeg_error){.message = "out of memory"};
    return status;
}
