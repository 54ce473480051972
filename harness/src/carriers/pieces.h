/* A stream cut into transport frames and what lies between them. Nothing within a frame is decoded,
 * so that a writer can pass its damage on. */
#ifndef CARRIERS_PIECES_H
#define CARRIERS_PIECES_H

#include <tpeg/tpeg.h>

enum { FRAME_LENGTH_AT = 2, FRAME_CRC_AT = 4, FRAME_TYPE_AT = 6, FRAME_ENCRYPTION_AT = 10 };

typedef enum {
    PIECE_FRAME,
    PIECE_UNSEALED, /* a whole service frame whose header CRC is wrong */
    PIECE_CUT,      /* a frame within which the stream ends */
    PIECE_PADDING,
    PIECE_GARBAGE
} piece_kind;

typedef struct {
    piece_kind kind;
    const uint8_t *bytes;
    size_t size;
} stream_piece;

/* Takes the next piece off a stream. False at its end. */
bool piece_next(tpeg_reader *stream, stream_piece *piece);

static inline bool piece_is_frame(const stream_piece *piece)
{
    return piece->kind <= PIECE_CUT;
}

/* The encryption indicator of a service frame, or -1 for any other piece. */
int piece_encryption(const stream_piece *piece);
/* What follows the place of the encryption indicator in a frame of any type. It may be empty. */
tpeg_reader piece_multiplex(const stream_piece *piece);
/* The bits of a frame's header CRC that are wrong. */
uint16_t piece_crc_error(const stream_piece *piece);
/* Sets the header CRC of a frame, with those bits wrong. */
void frame_seal(uint8_t *frame, size_t size, uint16_t error);

/* Takes a component frame off a multiplex: as much as its length says, or all that is left. */
tpeg_reader multiplex_next(tpeg_reader *multiplex);
/* Whether a multiplex begins with a component frame whose header CRC holds. */
bool multiplex_is_sealed(tpeg_reader multiplex);

#endif
