/* The engine: one value from bytes to a tree, and any tree back to bytes.
 * Encoding a decoded tree gives the bytes that it came from. */
#ifndef TPEG_CODEC_H
#define TPEG_CODEC_H

#include "diagnostic.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Decodes one value of a field: a primitive, a structure, a component or a message.
 * TPEG_MALFORMED if it cannot be decoded; damage within it that a length contains is only a
 * diagnostic. `diagnostics` may be NULL. Strings are not checked, as no table is known here. */
tpeg_status tpeg_decode(tpeg_arena *arena, const tpeg_field *field, tpeg_reader *reader,
                        tpeg_node **node, tpeg_diagnostics *diagnostics);

/* Decodes messages, or SNI components, with no frame around them, up to the end of `bytes`. They
 * become the children of a new component frame with SCID 0. Damage is only a diagnostic. */
tpeg_status tpeg_decode_messages(tpeg_arena *arena, const tpeg_model *application,
                                 uint8_t character_table, const uint8_t *bytes, size_t size,
                                 tpeg_node **frame, tpeg_diagnostics *diagnostics);

typedef enum {
    TPEG_SPAN_VALUE,
    TPEG_SPAN_RAW, /* undecoded bytes */
    TPEG_SPAN_SYNC,
    TPEG_SPAN_ID,
    TPEG_SPAN_LENGTH,
    TPEG_SPAN_ATTR_LENGTH,
    TPEG_SPAN_COUNT,
    TPEG_SPAN_SELECTOR,
    TPEG_SPAN_ABSENT, /* the zero that stands for an absent attribute of `node` */
    TPEG_SPAN_HEADER_CRC,
    TPEG_SPAN_DATA_CRC
} tpeg_span_role;

/* A run of encoded bytes and its meaning. The spans of an encoding cover it, in order. */
typedef struct {
    size_t offset, size; /* in the writer */
    tpeg_span_role role;
    const tpeg_node *node;
} tpeg_span;

/* A zeroed list is ready for use; set `count` to 0 to use it again. */
typedef struct {
    const tpeg_allocator *allocator;
    tpeg_span *items;
    size_t count, capacity;
} tpeg_spans;

void tpeg_spans_free(tpeg_spans *spans);

/* Appends the bytes of any node, from a leaf to a transport frame, and derives every length,
 * count, selector and CRC. What fits the wire is written even if it breaks a rule. TPEG_INVALID
 * names the path and the cause in `error`, and leaves `out` as it was. `spans` and `error` may
 * be NULL. A compressed multiplex is one raw span: encode its node alone to see inside. */
tpeg_status tpeg_encode(const tpeg_node *node, tpeg_writer *out, tpeg_spans *spans,
                        tpeg_error *error);

#ifdef __cplusplus
}
#endif

#endif
