/* Transport frames and component frames to bytes. */
#include <string.h>

#include <tpeg/stream.h>

#include "../codec/encode.h"
#include "compression.h"
#include "layout.h"

static const tpeg_node *part(const tpeg_node *frame, tpeg_frame_field field)
{
    return tpeg_child(frame, &tpeg_frame_fields[field]);
}

static void put_data_crc(encoding *state, size_t from, const tpeg_node *node)
{
    if (tpeg__encoding_ok(state))
        tpeg__put(state, tpeg_crc(state->out->bytes + from, state->out->size - from), CRC_SIZE,
                  TPEG_SPAN_DATA_CRC, node);
}

static void encode_component_frame(encoding *state, const tpeg_node *node)
{
    const tpeg_type *type = tpeg_type_of(node);
    tpeg_writer *out = state->out;
    size_t start = out->size;
    tpeg__encode_required(state, node, &type->fields[0]);
    pending_length length = tpeg__open_length(state, TPEG_PREFIX_U16, TPEG_SPAN_LENGTH, node);
    size_t crc_at = tpeg__put(state, 0, CRC_SIZE, TPEG_SPAN_HEADER_CRC, node);
    length.start = out->size;
    tpeg__encode_body(state, node, 1);
    if (type->model && type->model->has_data_crc)
        put_data_crc(state, length.start, node);
    tpeg__close_length(state, length, 0);
    if (tpeg__encoding_ok(state))
        tpeg_patch_uint(out, crc_at,
                        tpeg_component_header_crc(out->bytes + start, out->size - start), CRC_SIZE);
}

/* The stream that the multiplex came from is kept for as long as it still gives the multiplex. */
static tpeg_status compress_multiplex(const tpeg_writer *plain, const tpeg_node *kept,
                                      tpeg_writer *out)
{
    tpeg_writer inflated = {.allocator = out->allocator};
    tpeg_status status = kept ? tpeg__inflate(kept->bytes, kept->size, &inflated) : TPEG_MALFORMED;
    if (status == TPEG_OK && inflated.size == plain->size &&
        (plain->size == 0 || memcmp(inflated.bytes, plain->bytes, plain->size) == 0))
        tpeg_write_bytes(out, kept->bytes, kept->size);
    else if (status != TPEG_NO_MEMORY)
        status = tpeg__deflate(plain->bytes, plain->size, out);
    tpeg_writer_free(&inflated);
    return status;
}

static void encode_compressed(encoding *state, const tpeg_node *multiplex)
{
    if (!tpeg__encoding_ok(state))
        return;
    tpeg_writer plain = {.allocator = state->out->allocator};
    size_t start = state->out->size;
    state->status = tpeg_encode(multiplex, &plain, NULL, state->error);
    if (plain.size > TPEG_MAX_INFLATED)
        tpeg__refuse(state, multiplex, "%zu bytes are past the limit of 4 MiB", plain.size);
    if (state->status == TPEG_OK)
        state->status =
            compress_multiplex(&plain, part(multiplex->parent, TPEG_F_COMPRESSED), state->out);
    tpeg__span(state, start, TPEG_SPAN_RAW, multiplex);
    tpeg_writer_free(&plain);
}

static void encode_service_frame(encoding *state, const tpeg_node *frame)
{
    const tpeg_node *services = part(frame, TPEG_F_SERVICES);
    const tpeg_node *multiplex = part(frame, TPEG_F_MULTIPLEX);
    const tpeg_node *encryption = part(frame, TPEG_F_ENCRYPTION);
    const tpeg_node *data = part(frame, TPEG_F_DATA);
    const tpeg_node *damaged = part(frame, TPEG_F_DAMAGED);
    if (!!services + !!multiplex + !!data + !!damaged != 1)
        tpeg__refuse(state, frame,
                     "a frame needs exactly one of services, componentFrames and data");
    if (multiplex || encryption || part(frame, TPEG_F_SID)) {
        tpeg__encode_required(state, frame, &tpeg_frame_fields[TPEG_F_SID]);
        tpeg__encode_required(state, frame, &tpeg_frame_fields[TPEG_F_ENCRYPTION]);
    }
    size_t start = state->out->size;
    if (multiplex && encryption && encryption->number == TPEG_ZLIB) {
        encode_compressed(state, multiplex);
    } else if (services) {
        tpeg__encode_node(state, services);
        put_data_crc(state, start, services);
    } else if (multiplex || data) {
        tpeg__encode_node(state, multiplex ? multiplex : data);
    } else if (damaged) {
        tpeg__encode_node(state, damaged);
    }
}

static void encode_frame(encoding *state, const tpeg_node *frame)
{
    tpeg_writer *out = state->out;
    const tpeg_node *gap = part(frame, TPEG_F_GAP);
    if (gap)
        tpeg__encode_node(state, gap);
    if (gap && gap == frame->child && !gap->next)
        return;
    size_t start = tpeg__put(state, TPEG_SYNC_WORD, 2, TPEG_SPAN_SYNC, frame);
    size_t length_at = tpeg__put(state, 0, 2, TPEG_SPAN_LENGTH, frame);
    size_t crc_at = tpeg__put(state, 0, CRC_SIZE, TPEG_SPAN_HEADER_CRC, frame);
    tpeg__encode_required(state, frame, &tpeg_frame_fields[TPEG_F_FRAME_TYPE]);
    encode_service_frame(state, frame);
    if (!tpeg__encoding_ok(state))
        return;
    const tpeg_node *missing = part(frame, TPEG_F_MISSING);
    size_t length =
        out->size - start - TPEG_FRAME_HEADER + (missing ? (uint16_t)missing->number : 0);
    if (length > UINT16_MAX)
        tpeg__refuse(state, frame, "a service frame of %zu bytes is past the largest, 65535",
                     length);
    tpeg_patch_uint(out, length_at, (uint32_t)length, 2);
    tpeg_patch_uint(out, crc_at, tpeg_frame_header_crc(out->bytes + start, out->size - start),
                    CRC_SIZE);
}

void tpeg__encode_framing(encoding *state, const tpeg_node *node)
{
    if (tpeg_type_of(node)->kind == TPEG_FRAME)
        encode_frame(state, node);
    else
        encode_component_frame(state, node);
}
