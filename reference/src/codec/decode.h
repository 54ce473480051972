/* The decoding engine, for the framing that calls it. A function that returns false has set
 * `fault`. The nearest caller that knows the extent of the failed value keeps it as bytes. */
#ifndef TPEGI_DECODE_H
#define TPEGI_DECODE_H

#include <tpeg/codec.h>
#include <tpeg/text.h>

#include "../arena.h"

typedef struct {
    tpeg_arena *arena;
    tpeg_diagnostics *diagnostics; /* or NULL */
    const uint8_t *base;           /* where offsets count from */
    size_t values_left;
    int components, records; /* how deep it is in each */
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

static inline node_tail tpegi_tail_of(tpeg_node *childless)
{
    return (node_tail){childless, &childless->child};
}

bool tpegi_fault(decoding *state, tpeg_code code, const tpeg_field *field, const uint8_t *at);
/* Records that memory or the limit on values has run out. */
tpeg_node *tpegi_abandon(decoding *state, const uint8_t *at);
void tpegi_report(decoding *state, tpeg_code code, const tpeg_node *node, const tpeg_field *field);

static inline tpeg_node *tpegi_push(decoding *state, node_tail *tail, const tpeg_field *field,
                                    const uint8_t *at)
{
    tpeg_node *node = state->values_left ? tpegi_arena_take(state->arena, sizeof *node) : NULL;
    if (!node)
        return tpegi_abandon(state, at);
    state->values_left--;
    *node =
        (tpeg_node){.field = field, .parent = tail->parent, .offset = (uint32_t)(at - state->base)};
    *tail->link = node;
    tail->link = &node->next;
    return node;
}

/* Adds all that is left of a reader as one node. */
tpeg_node *tpegi_push_rest(decoding *state, node_tail *tail, const tpeg_field *field,
                           tpeg_reader *reader);

static inline void tpegi_set_extent(const decoding *state, tpeg_node *node, const uint8_t *end)
{
    node->size = (uint32_t)(end - state->base) - node->offset;
}

static inline size_t tpegi_diagnostic_mark(const decoding *state)
{
    return state->diagnostics ? state->diagnostics->count : 0;
}

/* Turns a node into its bytes, up to `end`. The fault replaces the diagnostics since `mark`. */
void tpegi_keep_raw(decoding *state, tpeg_node *node, const uint8_t *end, size_t mark);

bool tpegi_decode_leaf(decoding *state, tpeg_node *node, tpeg_reader *reader);
bool tpegi_decode_value(decoding *state, tpeg_node *node, tpeg_reader *reader);
/* The sub-components of `tail->parent` to the end of the reader, after their count if `counted`. */
bool tpegi_decode_children(decoding *state, node_tail *tail, tpeg_reader *reader, bool counted);
/* Reports the strings of a component frame that are not valid in its character table. */
void tpegi_check_text(decoding *state, tpeg_text *text, const tpeg_node *component_frame);

/* A length or count. `*width` is set only if it is a multibyte longer than it need be. */
static inline uint32_t tpegi_read_prefix(tpeg_reader *reader, tpeg_prefix prefix, uint8_t *width)
{
    if (prefix == TPEG_PREFIX_NONE)
        return (uint32_t)tpeg_left(reader);
    if (prefix != TPEG_PREFIX_MULTIBYTE)
        return tpeg_read_uint(reader, prefix == TPEG_PREFIX_U8 ? 1 : 2);
    tpeg_reader start = *reader;
    uint32_t first = tpeg_read_uint(reader, 1);
    if (first < TPEG_CONTINUES)
        return first;
    *reader = start;
    uint32_t value = (uint32_t)tpeg_read_multibyte(reader, false);
    if (first == TPEG_CONTINUES)
        *width = (uint8_t)(reader->at - start.at);
    return value;
}

#endif
