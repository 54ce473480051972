/* One service frame (18234-2 7.4) or one service component frame (7.5), with nothing around it. */
#include "carriers/pieces.h"
#include "carriers/stage.h"
#include "carriers/writers.h"

/* Finds the first frame that has a service frame, and says what else the stream holds. */
static const char *find_service_frame(tpeg_reader stream, stream_piece *found)
{
    const char *lost = NULL;
    *found = (stream_piece){PIECE_PADDING, stream.at, 0};
    for (stream_piece piece; piece_next(&stream, &piece);) {
        bool is_service =
            piece_is_frame(&piece) && piece.bytes[FRAME_TYPE_AT] == TPEG_SERVICE_FRAME;
        if (piece.kind != PIECE_FRAME && piece.kind != PIECE_PADDING)
            lost = "damage to the transport frames";
        else if (piece.kind == PIECE_FRAME && !lost && (!is_service || found->size))
            lost = is_service ? "several frames" : "a frame of another type than a service frame";
        if (is_service && !found->size)
            *found = piece;
    }
    return lost || found->size ? lost : "a stream with no service frame";
}

const char *service_frame_write(tpeg_reader stream, buffer *out)
{
    stream_piece frame;
    const char *lost = find_service_frame(stream, &frame);
    if (frame.size)
        buffer_add(out, frame.bytes + TPEG_FRAME_HEADER, frame.size - TPEG_FRAME_HEADER);
    return lost;
}

/* The SNI is left out, unless it is all there is. Bytes after the last whole component frame stay
 * with it, which is how a length that is too small shows. */
const char *component_frame_write(tpeg_reader stream, buffer *out)
{
    stream_piece frame;
    const char *lost = find_service_frame(stream, &frame);
    if (piece_encryption(&frame) != 0)
        return lost ? lost : "a service frame whose multiplex is encrypted, compressed or missing";
    tpeg_reader rest = piece_multiplex(&frame), sent = multiplex_next(&rest);
    if (tpeg_left(&rest) >= TPEG_COMPONENT_HEADER && sent.at[0] == 0 && rest.at[0] != 0)
        sent = multiplex_next(&rest);
    if (tpeg_left(&rest) < TPEG_COMPONENT_HEADER)
        sent.end = rest.end;
    else if (!lost)
        lost = "several component frames";
    buffer_add(out, sent.at, tpeg_left(&sent));
    return lost || tpeg_left(&sent) ? lost : "a service frame with no component frame";
}

/* Puts a transport frame around the whole input, after `filler` zeros. */
static size_t take_whole(stage *self, arrival in, size_t filler)
{
    size_t length = filler + in.size;
    if (length > UINT16_MAX)
        stage_fail(self, "it has more than %zu bytes, so it is not one %s", UINT16_MAX - filler,
                   self->kind->name);
    else if (in.flow == FLOW_ENDED && in.size == 0)
        stage_fail(self, "it is empty");
    if (in.flow != FLOW_ENDED || stage_failed(self))
        return 0;
    const uint8_t header[TPEG_FRAME_HEADER + TPEG_SERVICE_HEADER] = {
        TPEG_SYNC_WORD >> 8, TPEG_SYNC_WORD & 0xFF, (uint8_t)(length >> 8),
        (uint8_t)length, [FRAME_TYPE_AT] = TPEG_SERVICE_FRAME};
    buffer frame = {0};
    buffer_add(&frame, header, TPEG_FRAME_HEADER + filler);
    buffer_add(&frame, in.bytes, in.size);
    frame_seal((uint8_t *)frame.data, frame.size, 0);
    stage_emit(self, (const uint8_t *)frame.data, frame.size);
    buffer_free(&frame);
    return in.size;
}

static size_t take_service_frame(stage *self, arrival in)
{
    return take_whole(self, in, 0);
}

/* It is given the service 0.0.0, with no encryption. */
static size_t take_component_frame(stage *self, arrival in)
{
    return take_whole(self, in, TPEG_SERVICE_HEADER);
}

const stage_kind service_frame_stage = {.name = "service frame", .take = take_service_frame};
const stage_kind component_frame_stage = {.name = "component frame", .take = take_component_frame};
