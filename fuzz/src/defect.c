/* Damage to the bytes of one node. The node becomes raw, so that the encoder still derives every
 * length and CRC around it, even within a compressed multiplex. */
#include "state.h"

static bool is_framing(const tpeg_node *node)
{
    tpeg_kind kind = tpeg_type_of(node)->kind;
    return kind == TPEG_FRAME || kind == TPEG_COMPONENT_FRAME ||
           node->field == &tpeg_frame_fields[TPEG_F_SERVICES];
}

static bool has_structure(const tpeg_node *node)
{
    const tpeg_type *type = tpeg_type_of(node);
    return !node->raw && type->kind != TPEG_CHOICE &&
           (is_framing(node) || type->kind == TPEG_MULTIBYTE || type->kind == TPEG_BOOLEANS ||
            type->prefix != TPEG_PREFIX_NONE || type->selector != TPEG_NO_SELECTOR ||
            type->has_length || type->counts_children);
}

/* One of the spans that are the node's own, and not a child's or a string's text. */
static const tpeg_span *pick_span(tpeg_mutator *state, const tpeg_node *node, const tpeg_node *root)
{
    const tpeg_span *chosen = NULL;
    size_t seen = 0;
    state->spans.count = 0;
    if (tpeg_encode(root, tpegm_scratch(state), &state->spans, NULL) != TPEG_OK)
        return NULL;
    for (size_t i = 0; i < state->spans.count; i++) {
        const tpeg_span *span = &state->spans.items[i];
        bool is_text = span->role == TPEG_SPAN_VALUE && tpeg_type_of(node)->prefix;
        if (span->node == node && span->size > 0 && !is_text && tpegm_one_in(state, ++seen))
            chosen = span;
    }
    return chosen;
}

static uint32_t wrong_length(tpeg_mutator *state, uint32_t right, uint32_t most)
{
    const uint32_t choices[] = {0,
                                right - 1,
                                right + 1,
                                right / 2,
                                right + 2 + (uint32_t)tpegm_below(state, 16),
                                (uint32_t)tpegm_below(state, 8),
                                most / 2,
                                most / 2 + 1,
                                most - (uint32_t)tpegm_below(state, 8),
                                most};
    uint32_t wrong = choices[tpegm_below(state, COUNT_OF(choices))] & most;
    return wrong != right ? wrong : (right + 1) & most;
}

static tpeg_reader span_bytes(const tpeg_mutator *state, const tpeg_span *span)
{
    return tpeg_reader_of(state->scratch.bytes + span->offset, span->size);
}

static void falsify_multibyte(tpeg_mutator *state, const tpeg_span *span)
{
    static const uint32_t limits[] = {0x7F, 0x7F, 0xFFFF, UINT32_MAX};
    tpeg_reader reader = span_bytes(state, span);
    uint32_t wrong = wrong_length(state, (uint32_t)tpeg_read_multibyte(&reader, false),
                                  limits[tpegm_below(state, COUNT_OF(limits))]);
    size_t size = tpeg_multibyte_size(wrong, false);
    tpegm_erase(&state->scratch, span->offset, span->size);
    if (tpeg_write_room(&state->scratch, span->offset, size))
        tpeg_patch_multibyte(&state->scratch, span->offset, wrong, size);
}

static void falsify_fixed(tpeg_mutator *state, const tpeg_span *span)
{
    tpeg_reader reader = span_bytes(state, span);
    uint32_t most = span->size == 1 ? UINT8_MAX : UINT16_MAX;
    tpeg_patch_uint(&state->scratch, span->offset,
                    wrong_length(state, tpeg_read_uint(&reader, span->size), most), span->size);
}

/* A multibyte number that is too long, or that does not end where it should. */
static void overrun_multibyte(tpeg_mutator *state, const tpeg_span *span)
{
    if (tpegm_one_in(state, 3)) {
        state->scratch.bytes[span->offset + span->size - 1] |= TPEG_CONTINUES;
        return;
    }
    size_t added = TPEG_MULTIBYTE_MAX - 1 + tpegm_some_size(state, 20);
    uint8_t *room = tpeg_write_room(&state->scratch, span->offset, added);
    for (size_t i = 0; room && i < added; i++)
        room[i] = 0xFF;
}

static void flip_bit(tpeg_mutator *state, const tpeg_span *span)
{
    uint8_t bit = (uint8_t)(1U << tpegm_below(state, 8));
    state->scratch.bytes[span->offset + tpegm_below(state, span->size)] ^= bit;
}

static const char *falsify(tpeg_mutator *state, const tpeg_span *span)
{
    const tpeg_type *type = tpeg_type_of(span->node);
    bool is_size = span->role == TPEG_SPAN_LENGTH || span->role == TPEG_SPAN_ATTR_LENGTH ||
                   span->role == TPEG_SPAN_COUNT;
    bool is_multibyte =
        is_size ? type->prefix == TPEG_PREFIX_MULTIBYTE : type->kind == TPEG_MULTIBYTE;
    if (is_multibyte && (!is_size || tpegm_one_in(state, 8))) {
        overrun_multibyte(state, span);
        return "multibyte";
    }
    if (is_size) {
        (is_multibyte ? falsify_multibyte : falsify_fixed)(state, span);
        return span->role == TPEG_SPAN_COUNT ? "count" : "length";
    }
    flip_bit(state, span);
    bool is_crc = span->role == TPEG_SPAN_HEADER_CRC || span->role == TPEG_SPAN_DATA_CRC;
    return is_crc ? "crc" : span->role == TPEG_SPAN_SELECTOR ? "selector" : "bit";
}

/* Sets the CRCs that the root holds itself, but for one that is meant to be wrong. */
static void seal(tpeg_mutator *state, const tpeg_node *root, tpeg_span_role spoilt)
{
    const tpeg_type *type = tpeg_type_of(root);
    tpeg_writer *bytes = &state->scratch;
    if (!is_framing(root) || spoilt == TPEG_SPAN_HEADER_CRC)
        return;
    if (type->kind == TPEG_FRAME) {
        const tpeg_node *gap = tpegm_part(root, TPEG_F_GAP);
        size_t start = gap ? gap->size : 0, data = start + TPEG_FRAME_HEADER;
        if (tpegm_part(root, TPEG_F_SERVICES) && spoilt == TPEG_SPAN_COUNT)
            tpegm_seal_data(bytes->bytes + data, bytes->size - data);
        tpeg_seal_frame_header(bytes->bytes + start, bytes->size - start);
        return;
    }
    if (type->model && type->model->has_data_crc && spoilt != TPEG_SPAN_DATA_CRC)
        tpegm_seal_data(bytes->bytes + TPEG_COMPONENT_HEADER, bytes->size - TPEG_COMPONENT_HEADER);
    tpeg_seal_component_header(bytes->bytes, bytes->size);
}

/* Ends a node early. The lengths around it are right, so only its own promise is broken. */
static bool truncate_node(tpeg_mutator *state, tpeg_node *node)
{
    tpeg_writer *bytes = tpegm_scratch(state);
    if (tpeg_encode(node, bytes, NULL, NULL) != TPEG_OK || bytes->size < 2)
        return false;
    bytes->size = 1 + tpegm_below(state, bytes->size - 1);
    state->change = "cut";
    return tpegm_take_scratch(state, node);
}

bool tpegm_plant_defect(tpeg_mutator *state)
{
    tpeg_node *node =
        tpegm_pick(state, state->frame, tpegm_one_in(state, 5) ? is_framing : has_structure);
    if (!node || node->raw)
        return false;
    /* The CRC of a directory is written by its frame. */
    tpeg_node *root = node->field == &tpeg_frame_fields[TPEG_F_SERVICES] ? node->parent : node;
    if (tpegm_one_in(state, 8))
        return truncate_node(state, root);
    const tpeg_span *span = pick_span(state, node, root);
    if (!span)
        return false;
    state->change = falsify(state, span);
    seal(state, root, span->role);
    return tpegm_take_scratch(state, root);
}

static bool is_content(const tpeg_node *node)
{
    return tpegm_is_bytes(node) || (tpeg_holds_nodes(tpeg_type_of(node)) && !is_framing(node) &&
                                    tpeg_type_of(node)->kind != TPEG_MULTIPLEX);
}

bool tpegm_scramble_node(tpeg_mutator *state)
{
    tpeg_node *node = tpegm_pick(state, state->frame, is_content);
    tpeg_writer *bytes = tpegm_scratch(state);
    if (!node || tpeg_encode(node, bytes, NULL, NULL) != TPEG_OK)
        return false;
    tpegm_scramble(state, bytes, state->request.max_size);
    if (!tpegm_take_scratch(state, node))
        return false;
    node->raw = true; /* a string's bytes now include its length */
    state->change = "node-bytes";
    return true;
}
