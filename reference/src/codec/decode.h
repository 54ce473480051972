/* The decoding engine, for the framing that calls it. A function that returns false has set
 * `fault`. The nearest caller that knows the extent of the failed value keeps it as bytes. */
#ifndef TPEGI_DECODE_H
#define TPEGI_DECODE_H

#include <tpeg/codec.h>
#include <tpeg/text.h>

#include "../arena.h"

/* For the few small functions that run for every value. */
#ifdef __GNUC__
#define TPEGI_INLINE static inline __attribute__((always_inline))
#else
#define TPEGI_INLINE static inline
#endif

typedef struct {
    tpeg_arena *arena;
    tpeg_diagnostics *diagnostics; /* or NULL */
    const uint8_t *base;           /* where offsets count from */
    tpeg_node *stock, *stock_end;  /* nodes taken from the arena and not yet used */
    size_t values_left;            /* beyond those */
    int components, records;       /* how deep it is in each */
    bool saw_text;
    bool abandoned; /* out of memory or values: no caller may contain the failure */
    tpeg_status status;
    tpeg_diagnostic fault;
} decoding;

/* The end of a node's children, where the next one goes. */
typedef struct {
    tpeg_node *parent;
    tpeg_node **link;
} node_tail;

static inline node_tail tpeg__tail_of(tpeg_node *childless)
{
    return (node_tail){childless, &childless->child};
}

bool tpeg__fault(decoding *state, tpeg_code code, const tpeg_field *field, const uint8_t *at);
/* Takes more nodes, or records that memory or the limit on values has run out. */
bool tpeg__restock(decoding *state, const uint8_t *at);
void tpeg__report(decoding *state, tpeg_code code, const tpeg_node *node, const tpeg_field *field);

TPEGI_INLINE tpeg_node *tpeg__push(decoding *state, node_tail *tail, const tpeg_field *field,
                                   const uint8_t *at)
{
    if (state->stock == state->stock_end && !tpeg__restock(state, at))
        return NULL;
    tpeg_node *node = state->stock++;
    *node =
        (tpeg_node){.field = field, .parent = tail->parent, .offset = (uint32_t)(at - state->base)};
    *tail->link = node;
    tail->link = &node->next;
    return node;
}

/* Adds all that is left of a reader as one node. */
tpeg_node *tpeg__push_rest(decoding *state, node_tail *tail, const tpeg_field *field,
                           tpeg_reader *reader);

static inline void tpeg__set_extent(const decoding *state, tpeg_node *node, const uint8_t *end)
{
    node->size = (uint32_t)(end - state->base) - node->offset;
}

static inline size_t tpeg__diagnostic_mark(const decoding *state)
{
    return state->diagnostics ? state->diagnostics->count : 0;
}

/* Turns a node into its bytes, up to `end`. The fault replaces the diagnostics since `mark`. */
void tpeg__keep_raw(decoding *state, tpeg_node *node, const uint8_t *end, size_t mark);

bool tpeg__decode_leaf(decoding *state, tpeg_node *node, tpeg_reader *reader);
/* The same for a TPEG_INTEGER or a TPEG_MULTIBYTE, but quicker. */
bool tpeg__decode_number(decoding *state, tpeg_node *node, const tpeg_type *type,
                         tpeg_reader *reader);
bool tpeg__decode_value(decoding *state, tpeg_node *node, tpeg_reader *reader);
bool tpeg__decode_component(decoding *state, tpeg_node *node, tpeg_reader *reader);
bool tpeg__decode_choice(decoding *state, tpeg_node *node, tpeg_reader *reader);
/* All the attributes of `tail->parent`, from a block that holds nothing else. */
bool tpeg__decode_attribute_block(decoding *state, node_tail *tail, tpeg_reader *block);
/* The attributes from `from` on, and then the sub-components, with nothing to part them. */
bool tpeg__decode_body(decoding *state, node_tail *tail, tpeg_reader *body, size_t from);
/* The sub-components of `tail->parent` to the end of the reader, after their count if `counted`. */
bool tpeg__decode_children(decoding *state, node_tail *tail, tpeg_reader *reader, bool counted);
/* Reports the strings of a component frame that are not valid in its character table. */
void tpeg__check_text(decoding *state, tpeg_text *text, const tpeg_node *component_frame);

/* The next byte, or at the end 256, whose low byte is the 0 that a read would give. */
TPEGI_INLINE uint32_t tpeg__peek(const tpeg_reader *reader)
{
    return tpeg_left(reader) > 0 ? *reader->at : UINT8_MAX + 1;
}

/* A length or count. `*width` is set only if it is a multibyte longer than it need be. */
static inline uint32_t tpeg__read_prefix(tpeg_reader *reader, tpeg_prefix prefix, uint8_t *width)
{
    if (prefix == TPEG_PREFIX_NONE)
        return (uint32_t)tpeg_left(reader);
    if (prefix != TPEG_PREFIX_MULTIBYTE)
        return tpeg_read_uint(reader, prefix == TPEG_PREFIX_U8 ? 1 : 2);
    const uint8_t *start = reader->at;
    uint32_t first = tpeg__peek(reader);
    if (first < TPEG_CONTINUES)
        return tpeg_read_uint(reader, 1);
    uint32_t value = (uint32_t)tpeg_read_multibyte(reader, false);
    if (first == TPEG_CONTINUES)
        *width = (uint8_t)(reader->at - start);
    return value;
}

#endif
