/* Service frames whose multiplex is a zlib stream, under the encryption indicator 107. They are
 * part of the framing, so libtpeg reads them. Its encoder takes only trees, and would mend a wrong
 * CRC. */
#include "carriers/pieces.h"
#include "carriers/writers.h"

/* False if the result is longer than a frame can be. */
static bool write_compressed(const stream_piece *frame, buffer *out)
{
    size_t start = out->size;
    buffer_add(out, frame->bytes, FRAME_ENCRYPTION_AT);
    buffer_putc(out, TPEG_ZLIB);
    zlib_write(piece_multiplex(frame), out);
    size_t size = out->size - start, length = size - TPEG_FRAME_HEADER;
    if (length > UINT16_MAX) {
        buffer_truncate(out, start);
        return false;
    }
    uint8_t *written = (uint8_t *)out->data + start;
    written[FRAME_LENGTH_AT] = (uint8_t)(length >> 8);
    written[FRAME_LENGTH_AT + 1] = (uint8_t)length;
    frame_seal(written, size, piece_crc_error(frame));
    return true;
}

const char *compressed_frames_write(tpeg_reader stream, buffer *out)
{
    const char *lost = NULL;
    for (stream_piece piece; piece_next(&stream, &piece);) {
        bool is_plain = piece_encryption(&piece) == 0;
        if (is_plain && piece.kind != PIECE_CUT && write_compressed(&piece, out))
            continue;
        if (is_plain)
            lost = piece.kind == PIECE_CUT
                       ? "a frame that is cut short"
                       : "a multiplex that compresses to more than a frame holds";
        buffer_add(out, piece.bytes, piece.size);
    }
    return lost;
}
