/* The decoding engine, for the framing that calls it. A function that returns false has set
 * `fault`. The nearest caller that knows the extent of the failed value keeps it as bytes. */
#ifndef TPEGI_DECODE_H
#define TPEGI_DECODE_H

#include <tpeg/codec.h>
#include <tpeg/text.h>

#include "../arena.h"
#include "skim.h"

/* For the few small functions that run for every value. */
#ifdef __GNUC__
#define TPEGI_INLINE static inline __attribute__((always_inline))
#else
#define TPEGI_INLINE static inline
#endif

typedef struct {
    tpeg_arena *arena;
    tpeg_diagnostics *diagnostics; /* or NULL */
    skimmer *skimmer;              /* or NULL */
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

TPEGI_INLINE int64_t tpeg__read_fixed(tpeg_reader *reader, const tpeg_type *type)
{
    int64_t number = tpeg_read_uint(reader, type->size);
    int64_t span = INT64_C(1) << 8 * type->size;
    return type->is_signed && number >= span / 2 ? number - span : number;
}

/* The rules below serve both decoding and skimming. */

/* A structure that has nothing but attributes. */
static inline bool tpeg__is_plain(const tpeg_type *type)
{
    return type->kind == TPEG_STRUCTURE && !type->has_length && !type->has_children;
}

/* Whether what tpeg__peek gave is a valid value of the field by itself. */
TPEGI_INLINE bool tpeg__is_lone(const tpeg_field *field, uint32_t byte)
{
    return byte <= UINT8_MAX && field->lone_bytes[byte / 64] >> byte % 64 & 1;
}

/* Takes a number that plainly needs no diagnostic: one that is whole, in range, in its shortest
 * form and no code. It leaves any other, and every signed multibyte, to tpeg__decode_leaf. */
TPEGI_INLINE bool tpeg__take_sound_number(const tpeg_type *type, tpeg_reader *reader,
                                          int64_t *result)
{
    tpeg_reader ahead = {reader->at, reader->end, false}; /* one that has failed is empty */
    int64_t number = 0;
    if (type->kind != TPEG_MULTIBYTE) {
        number = tpeg__read_fixed(&ahead, type);
    } else {
        uint32_t byte = 0;
        do {
            byte = tpeg_read_uint(&ahead, 1);
            number = number << 7 | (byte & 0x7F);
        } while (byte & TPEG_CONTINUES && number > 0 && number <= UINT32_MAX);
        ahead.failed |= byte & TPEG_CONTINUES || type->is_signed;
    }
    if (ahead.failed || type->table || number < type->min || number > type->max)
        return false;
    *result = number;
    reader->at = ahead.at;
    return true;
}

/* The role of the next sub-component, or NULL for an unknown one. */
static inline const tpeg_field *tpeg__next_role(const tpeg_type *type, const tpeg_reader *reader)
{
    if (type->child_prefix == TPEG_PREFIX_NONE)
        return &type->fields[type->attribute_count];
    uint8_t index = type->role_by_id[(uint8_t)tpeg__peek(reader)];
    return index ? &type->fields[index - 1] : NULL;
}

/* The roles met so far among one node's children. */
typedef struct {
    uint64_t seen;
    uint64_t latest; /* the mask of the last ordered one; all ones after an unordered one */
} role_tally;

static inline bool tpeg__is_surplus(const role_tally *tally, const tpeg_field *role)
{
    return !role->repeats && tally->seen & role->mask;
}

/* Whether the role may come now. If so, it becomes the latest. */
static inline bool tpeg__keeps_order(role_tally *tally, const tpeg_field *role)
{
    if (role->ordered && role->mask < tally->latest)
        return false;
    tally->latest = role->ordered ? role->mask : UINT64_MAX;
    return true;
}

#endif
