/* An automaton is built from its end: each function is given the state that follows its part, and
 * returns the state before it. NULL passes through them all. */
#include "automaton.h"

#include "decode.h"

enum {
    MOST_STATES = 2048, /* in a store, at two kilobytes each */
    MOST_DEPTH = 4, /* of the mandatory structures that become part of their owner's automaton */
    BYTES = UINT8_MAX + 1
};

const byte_state tpeg__accepted = {.field = NULL};

static const byte_state *before_attributes(automata *store, const tpeg_type *type,
                                           const byte_state *after, int depth);

static byte_state *new_state(automata *store, const byte_state *after)
{
    if (!after || store->states == MOST_STATES)
        return NULL;
    store->states++;
    byte_state *state = tpeg_arena_alloc(&store->arena, sizeof *state);
    store->out_of_memory |= !state;
    if (state)
        state->after = after;
    return state;
}

static const byte_state *before_value(automata *store, const tpeg_field *field,
                                      const byte_state *after, int depth)
{
    if (field->type->kind == TPEG_FLAG)
        return after;
    if (field->presence == TPEG_ALWAYS && tpeg__is_plain(field->type) && depth < MOST_DEPTH)
        return before_attributes(store, field->type, after, depth + 1);
    byte_state *state = new_state(store, after);
    if (!state)
        return NULL;
    state->field = field;
    for (uint32_t byte = 0; byte < BYTES; byte++)
        if (tpeg__is_lone(field, byte))
            state->next[byte] = after;
    if (field->presence == TPEG_NONZERO && field->type->size == 1)
        state->next[0] = after;
    return state;
}

static bool meets_needs(const tpeg_type *type, uint32_t bits)
{
    for (size_t i = type->selector_at; type->has_needs && i < type->attribute_count; i++) {
        const tpeg_field *field = &type->fields[i];
        if (bits & field->mask && field->needs && !(bits & field->needs->mask))
            return false;
    }
    return true;
}

/* Each selector of one byte leads to a path through the attributes that it selects. */
static byte_state *before_selector(automata *store, const tpeg_type *type, const byte_state *after,
                                   int depth)
{
    byte_state *selector = new_state(store, after);
    if (!selector)
        return NULL;
    uint32_t first_byte = type->selector == TPEG_BIT_ARRAY ? TPEG_CONTINUES - 1 : UINT8_MAX;
    const byte_state **path = selector->next;
    uint32_t later = 0; /* the bits of the attributes that the paths hold so far */
    path[0] = after;
    for (size_t i = type->attribute_count; i-- > type->selector_at;) {
        const tpeg_field *field = &type->fields[i];
        uint32_t bit = (uint32_t)field->mask & first_byte;
        if (field->presence == TPEG_SELECTED && !bit)
            continue;
        for (uint32_t bits = 0; bits < BYTES; bits++)
            if (!(bits & ~later))
                path[bits | bit] = before_value(store, field, path[bits], depth);
        later |= bit;
    }
    for (uint32_t bits = 0; bits < BYTES; bits++)
        if (!meets_needs(type, bits))
            path[bits] = NULL;
    return selector;
}

static bool has_attribute(const tpeg_type *type, tpeg_presence presence)
{
    for (size_t i = 0; i < type->attribute_count; i++)
        if (type->fields[i].presence == presence)
            return true;
    return false;
}

static const byte_state *before_attributes(automata *store, const tpeg_type *type,
                                           const byte_state *after, int depth)
{
    bool may_be_too_empty = type->nonempty && !has_attribute(type, TPEG_ALWAYS);
    if (may_be_too_empty && has_attribute(type, TPEG_NONZERO))
        return NULL;
    size_t left = type->attribute_count;
    if (type->selector != TPEG_NO_SELECTOR) {
        byte_state *selector = before_selector(store, type, after, depth);
        if (selector && may_be_too_empty)
            selector->next[0] = NULL;
        after = selector;
        left = type->selector_at;
    }
    while (after && left > 0)
        after = before_value(store, &type->fields[--left], after, depth);
    return after;
}

const byte_state *tpeg__automaton(automata *store, const tpeg_type *type)
{
    return before_attributes(store, type, &tpeg__accepted, 0);
}
