/* Mutation of bytes with no regard for their meaning. */
#include <string.h>

#include "state.h"

enum { MOST_GROWTH = 32 };

void tpegm_write_noise(tpeg_mutator *state, tpeg_writer *out, size_t size)
{
    uint8_t *room = tpeg_write_room(out, out->size, size);
    for (size_t i = 0; room && i < size; i++)
        room[i] = (uint8_t)tpegm_below(state, 256);
}

void tpegm_erase(tpeg_writer *bytes, size_t offset, size_t size)
{
    memmove(bytes->bytes + offset, bytes->bytes + offset + size, bytes->size - offset - size);
    bytes->size -= size;
}

static void scramble_once(tpeg_mutator *state, tpeg_writer *bytes)
{
    static const uint8_t edges[] = {0x00, 0x01, 0x0F, 0x3F, 0x40, 0x7F, 0x80, 0x81, 0xFE, 0xFF};
    size_t at = tpegm_below(state, bytes->size), left = bytes->size - at;
    size_t run = 1 + tpegm_below(state, left < 8 ? left : 8);
    size_t way = bytes->size > 0 ? tpegm_below(state, 8) : 0;
    if (way == 0) {
        uint8_t *room = tpeg_write_room(bytes, at, run);
        if (room)
            memset(room, edges[tpegm_below(state, sizeof edges)], run);
    } else if (way == 1) {
        tpegm_erase(bytes, at, run);
    } else if (way == 2) {
        memmove(bytes->bytes + at, bytes->bytes + tpegm_below(state, bytes->size - run + 1), run);
    } else if (way == 3) {
        bytes->bytes[at] = edges[tpegm_below(state, sizeof edges)];
    } else if (way == 4) {
        bytes->bytes[at] = (uint8_t)(bytes->bytes[at] + tpegm_below(state, 9) - 4);
    } else if (way == 5) {
        bytes->bytes[at] = (uint8_t)tpegm_below(state, 256);
    } else {
        bytes->bytes[at] ^= (uint8_t)(1U << tpegm_below(state, 8));
    }
}

void tpegm_scramble(tpeg_mutator *state, tpeg_writer *bytes, size_t max_size)
{
    size_t size = bytes->size;
    if (!state->request.scramble || size == 0 || size > max_size || tpegm_one_in(state, 2)) {
        do
            scramble_once(state, bytes);
        while (tpegm_one_in(state, 3));
        return;
    }
    if (tpeg_write_room(bytes, size, max_size - size < MOST_GROWTH ? max_size - size : MOST_GROWTH))
        bytes->size = state->request.scramble(bytes->bytes, size, bytes->size);
}
