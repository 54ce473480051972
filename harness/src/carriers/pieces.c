#include "carriers/pieces.h"

enum { COMPONENT_LENGTH_AT = 1, COMPONENT_CRC_AT = 3 };

static uint16_t word_at(const uint8_t *bytes)
{
    return (uint16_t)(bytes[0] << 8 | bytes[1]);
}

int piece_encryption(const stream_piece *piece)
{
    return piece_is_frame(piece) && piece->size > FRAME_ENCRYPTION_AT &&
                   piece->bytes[FRAME_TYPE_AT] == TPEG_SERVICE_FRAME
               ? piece->bytes[FRAME_ENCRYPTION_AT]
               : -1;
}

tpeg_reader piece_multiplex(const stream_piece *piece)
{
    size_t header = piece->size > FRAME_ENCRYPTION_AT ? FRAME_ENCRYPTION_AT + 1 : piece->size;
    return tpeg_reader_of(piece->bytes + header, piece->size - header);
}

uint16_t piece_crc_error(const stream_piece *piece)
{
    return word_at(piece->bytes + FRAME_CRC_AT) ^ tpeg_frame_header_crc(piece->bytes, piece->size);
}

void frame_seal(uint8_t *frame, size_t size, uint16_t error)
{
    uint16_t crc = tpeg_frame_header_crc(frame, size) ^ error;
    frame[FRAME_CRC_AT] = (uint8_t)(crc >> 8);
    frame[FRAME_CRC_AT + 1] = (uint8_t)crc;
}

tpeg_reader multiplex_next(tpeg_reader *multiplex)
{
    size_t left = tpeg_left(multiplex), size = left;
    if (left >= TPEG_COMPONENT_HEADER)
        size = TPEG_COMPONENT_HEADER + (size_t)word_at(multiplex->at + COMPONENT_LENGTH_AT);
    return tpeg_read_part(multiplex, size < left ? size : left);
}

bool multiplex_is_sealed(tpeg_reader multiplex)
{
    tpeg_reader first = multiplex_next(&multiplex);
    return tpeg_left(&first) >= TPEG_COMPONENT_HEADER &&
           tpeg_component_header_crc(first.at, tpeg_left(&first)) ==
               word_at(first.at + COMPONENT_CRC_AT);
}

/* Where the header CRC is wrong, the first component frame vouches for the frame. */
static bool frame_at(const uint8_t *at, size_t left, stream_piece *piece)
{
    if (left < TPEG_FRAME_HEADER || word_at(at) != TPEG_SYNC_WORD)
        return false;
    size_t size = TPEG_FRAME_HEADER + (size_t)word_at(at + FRAME_LENGTH_AT);
    *piece = (stream_piece){size <= left ? PIECE_FRAME : PIECE_CUT, at, size <= left ? size : left};
    if (piece_crc_error(piece) == 0)
        return true;
    piece->kind = PIECE_UNSEALED;
    return size <= left && piece_encryption(piece) == 0 &&
           multiplex_is_sealed(piece_multiplex(piece));
}

bool piece_next(tpeg_reader *stream, stream_piece *piece)
{
    size_t left = tpeg_left(stream);
    if (left == 0)
        return false;
    if (!frame_at(stream->at, left, piece)) {
        stream_piece next;
        *piece = (stream_piece){PIECE_PADDING, stream->at, 0};
        do
            piece->kind = stream->at[piece->size++] ? PIECE_GARBAGE : piece->kind;
        while (piece->size < left &&
               !frame_at(stream->at + piece->size, left - piece->size, &next));
    }
    tpeg_read_part(stream, piece->size);
    return true;
}
