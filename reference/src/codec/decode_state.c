/* Faults, diagnostics and the keeping of what could not be decoded. */
#include "decode.h"

enum { LARGEST_STOCK = 64 };

bool tpeg__fault(decoding *state, tpeg_code code, const tpeg_field *field, const uint8_t *at)
{
    state->fault = (tpeg_diagnostic){code, (uint32_t)(at - state->base), NULL, field};
    return false;
}

bool tpeg__restock(decoding *state, const uint8_t *at)
{
    /* The stock grows with use, so that a lone value takes little of its arena. */
    size_t count = 1 + (TPEG_MAX_VALUES - state->values_left) / 2;
    count = count < LARGEST_STOCK ? count : LARGEST_STOCK;
    count = count < state->values_left ? count : state->values_left;
    tpeg_node *nodes = count > 0 ? tpeg__arena_take(state->arena, count * sizeof *nodes) : NULL;
    if (nodes) {
        state->stock = nodes;
        state->stock_end = nodes + count;
        state->values_left -= count;
        return true;
    }
    if (state->values_left > 0)
        state->status = TPEG_NO_MEMORY;
    state->abandoned = true;
    return tpeg__fault(state, TPEG_D_VALUE_LIMIT, NULL, at);
}

static void add(decoding *state, tpeg_diagnostic diagnostic)
{
    if (state->diagnostics && tpeg_diagnostics_add(state->diagnostics, diagnostic) != TPEG_OK)
        state->status = TPEG_NO_MEMORY;
}

void tpeg__report(decoding *state, tpeg_code code, const tpeg_node *node, const tpeg_field *field)
{
    add(state, (tpeg_diagnostic){code, node->offset, node, field});
}

tpeg_node *tpeg__push_rest(decoding *state, node_tail *tail, const tpeg_field *field,
                           tpeg_reader *reader)
{
    tpeg_node *node = tpeg__push(state, tail, field, reader->at);
    if (node) {
        node->size = (uint32_t)tpeg_left(reader);
        node->bytes = tpeg_read_part(reader, node->size).at;
    }
    return node;
}

void tpeg__keep_raw(decoding *state, tpeg_node *node, const uint8_t *end, size_t mark)
{
    node->bytes = state->base + node->offset;
    node->size = (uint32_t)(end - node->bytes);
    node->width = node->attr_width = 0;
    node->raw = tpeg_holds_nodes(tpeg_type_of(node));
    if (state->diagnostics)
        state->diagnostics->count = mark;
    state->fault.node = node;
    add(state, state->fault);
}

void tpeg__check_text(decoding *state, tpeg_text *text, const tpeg_node *component_frame)
{
    if (!state->saw_text || !state->diagnostics)
        return;
    state->saw_text = false;
    for (const tpeg_node *node = component_frame; node; node = tpeg_walk(component_frame, node)) {
        unsigned flaws = 0;
        if (tpeg_type_of(node)->kind == TPEG_STRING &&
            tpeg_text_decode(text, component_frame->character_table, node->bytes, node->size, NULL,
                             &flaws) == TPEG_NO_MEMORY)
            state->status = TPEG_NO_MEMORY;
        if (flaws & TPEG_TEXT_INVALID)
            tpeg__report(state, TPEG_D_INVALID_TEXT, node, node->field);
        if (flaws & TPEG_TEXT_NUL)
            tpeg__report(state, TPEG_D_NUL_IN_TEXT, node, node->field);
    }
}
