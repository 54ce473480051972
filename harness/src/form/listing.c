#include "form/listing.h"

#include <inttypes.h>

#include "base/memory.h"
#include "form/describe.h"

enum { BYTES_PER_LINE = 8 };

static void flush_line(buffer *line, FILE *out)
{
    buffer_putc(line, '\n');
    (void)fwrite(line->data, 1, line->size, out);
    buffer_truncate(line, 0);
}

static void put_outline(form *state, const tpeg_node *node, int depth, buffer *line, FILE *out)
{
    const tpeg_type *type = tpeg_type_of(node);
    buffer_printf(line, "%*s%s", 2 * depth, "", describe_name(node));
    if (node->raw || !tpeg_holds_nodes(type)) {
        buffer_puts(line, ": ");
        describe_value(state, node, line);
    } else if (type->kind == TPEG_COMPONENT_FRAME && type->model) {
        buffer_printf(line, ": %s", type->model->name);
    } else if (state->now) {
        describe_schedule(node, *state->now, line);
    }
    if (type->kind == TPEG_MULTIPLEX)
        buffer_truncate(line, 0);
    else
        flush_line(line, out);
    for (const tpeg_node *child = tpeg_first(node); child; child = child->next)
        put_outline(state, child, depth + (type->kind != TPEG_MULTIPLEX), line, out);
}

void listing_text(form *state, const tpeg_node *node, FILE *out)
{
    buffer line = {0};
    put_outline(state, node, 0, &line, out);
    buffer_free(&line);
}

/* A node's bytes and their spans. The encoder knows the meaning of every byte that it writes. */
typedef struct {
    tpeg_writer bytes;
    tpeg_spans spans;
} encoded;

static encoded encode(const tpeg_node *node)
{
    encoded result = {0};
    if (tpeg_encode(node, &result.bytes, &result.spans, NULL) == TPEG_NO_MEMORY)
        out_of_memory();
    return result;
}

static void release(encoded *result)
{
    tpeg_writer_free(&result->bytes);
    tpeg_spans_free(&result->spans);
}

static void describe_selector(const tpeg_node *node, buffer *out)
{
    const char *separator = " ";
    buffer_puts(out, "selector:");
    for (const tpeg_node *child = node->child; child; child = child->next) {
        if (child->field->presence == TPEG_SELECTED) {
            buffer_printf(out, "%s%s", separator, child->field->name);
            separator = ", ";
        }
    }
    if (separator[0] == ' ')
        buffer_puts(out, " no known bit");
}

static void describe_prefix(const tpeg_span *span, tpeg_reader bytes, buffer *out)
{
    const tpeg_type *type = tpeg_type_of(span->node);
    bool multibyte = type->prefix == TPEG_PREFIX_MULTIBYTE;
    int64_t number =
        multibyte ? tpeg_read_multibyte(&bytes, false) : tpeg_read_uint(&bytes, span->size);
    if (span->role == TPEG_SPAN_ATTR_LENGTH)
        buffer_puts(out, "lengthAttr");
    else if (span->role == TPEG_SPAN_LENGTH && multibyte && type->kind == TPEG_COMPONENT)
        buffer_puts(out, "lengthComp");
    else
        buffer_printf(out, "%s of %s", span->role == TPEG_SPAN_COUNT ? "count" : "length",
                      describe_name(span->node));
    buffer_printf(out, ": %" PRId64, number);
}

static void describe_span(form *state, const encoded *all, const tpeg_span *span, buffer *out)
{
    static const char *const fixed[] = {[TPEG_SPAN_SYNC] = "sync word",
                                        [TPEG_SPAN_ABSENT] = "absent",
                                        [TPEG_SPAN_HEADER_CRC] = "header CRC",
                                        [TPEG_SPAN_DATA_CRC] = "data CRC"};
    const tpeg_node *node = span->node;
    if (fixed[span->role]) {
        buffer_puts(out, fixed[span->role]);
    } else if (span->role == TPEG_SPAN_RAW) {
        bool compressed = tpeg_type_of(node)->kind == TPEG_MULTIPLEX;
        buffer_puts(out, compressed ? "compressed multiplex" : describe_name(node));
    } else if (span->role == TPEG_SPAN_VALUE) {
        buffer_printf(out, "%s: ", describe_name(node));
        describe_value(state, node, out);
    } else if (span->role == TPEG_SPAN_ID) {
        buffer_printf(out, "id %u: %s", tpeg_type_of(node)->id, tpeg_type_of(node)->name);
    } else if (span->role == TPEG_SPAN_SELECTOR) {
        describe_selector(node, out);
    } else {
        describe_prefix(span, tpeg_reader_of(all->bytes.bytes + span->offset, span->size), out);
    }
}

static int depth_of(const tpeg_span *span)
{
    int depth = span->role == TPEG_SPAN_ID ? -1 : 0;
    for (const tpeg_node *node = span->node; node; node = node->parent) {
        const tpeg_type *type = tpeg_type_of(node);
        depth += !node->raw && (type->kind == TPEG_COMPONENT ||
                                type->kind == TPEG_COMPONENT_FRAME || type->has_length);
    }
    return depth;
}

static void put_span(form *state, const encoded *all, const tpeg_span *span, uint64_t offset,
                     FILE *out)
{
    buffer line = {0};
    for (size_t done = 0; done < span->size; done += BYTES_PER_LINE) {
        size_t count = span->size - done < BYTES_PER_LINE ? span->size - done : BYTES_PER_LINE;
        buffer_printf(&line, "%08" PRIx64 " ", offset + span->offset + done);
        for (size_t i = 0; i < count; i++)
            buffer_printf(&line, " %02x", all->bytes.bytes[span->offset + done + i]);
        if (done == 0) {
            buffer_printf(&line, "%*s", 3 * (int)(BYTES_PER_LINE - count) + 2 + 2 * depth_of(span),
                          "");
            describe_span(state, all, span, &line);
        }
        flush_line(&line, out);
    }
    buffer_free(&line);
}

void listing_annotated(form *state, const tpeg_node *node, uint64_t offset, FILE *out)
{
    encoded all = encode(node);
    for (size_t i = 0; i < all.spans.count; i++) {
        const tpeg_span *span = &all.spans.items[i];
        put_span(state, &all, span, offset, out);
        if (tpeg_type_of(span->node)->kind == TPEG_MULTIPLEX) {
            (void)fputs("-- inflated, with offsets from its own start:\n", out);
            listing_annotated(state, span->node, 0, out);
            (void)fputs("-- end of the inflated multiplex\n", out);
        }
    }
    release(&all);
}

void listing_spans(form *state, const tpeg_node *node, uint64_t offset, json_t *spans)
{
    encoded all = encode(node);
    buffer meaning = {0};
    for (size_t i = 0; i < all.spans.count; i++) {
        const tpeg_span *span = &all.spans.items[i];
        char path[256];
        describe_path(span->node, path, sizeof path);
        buffer_truncate(&meaning, 0);
        describe_span(state, &all, span, &meaning);
        json_array_append_new(spans, must(json_pack("{sIsIssss}", "offset",
                                                    (json_int_t)offset + (json_int_t)span->offset,
                                                    "size", (json_int_t)span->size, "path", path,
                                                    "meaning", buffer_text(&meaning))));
    }
    buffer_free(&meaning);
    release(&all);
}
