/* The encoding engine, shared with the framing. The first failure sticks, and ends all writing. */
#ifndef TPEGI_ENCODE_H
#define TPEGI_ENCODE_H

#include <tpeg/codec.h>

typedef struct {
    tpeg_writer *out;
    tpeg_spans *spans; /* or NULL */
    tpeg_error *error; /* or NULL */
    tpeg_status status;
} encoding;

static inline bool tpeg__encoding_ok(const encoding *state)
{
    return state->status == TPEG_OK && state->out->status == TPEG_OK;
}

void tpeg__refuse(encoding *state, const tpeg_node *node, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* Gives a meaning to all that was written since `start`. */
void tpeg__span(encoding *state, size_t start, tpeg_span_role role, const tpeg_node *node);
/* Writes a number of fixed size with its span, and returns its offset. */
size_t tpeg__put(encoding *state, uint32_t value, size_t size, tpeg_span_role role,
                 const tpeg_node *node);

/* A length that is reserved first and filled in when what it measures has been written. */
typedef struct {
    const tpeg_node *node;
    tpeg_prefix prefix;
    size_t at, start, span;
} pending_length;

pending_length tpeg__open_length(encoding *state, tpeg_prefix prefix, tpeg_span_role role,
                                 const tpeg_node *node);
/* `width` is the least size of a multibyte length. */
void tpeg__close_length(encoding *state, pending_length length, size_t width);

void tpeg__encode_node(encoding *state, const tpeg_node *node);
/* The attributes from `from` on, and the sub-components. */
void tpeg__encode_body(encoding *state, const tpeg_node *node, size_t from);
/* A mandatory attribute, or a refusal if it is absent. */
void tpeg__encode_required(encoding *state, const tpeg_node *node, const tpeg_field *field);
void tpeg__encode_framing(encoding *state, const tpeg_node *node);

#endif
