#include "sync.h"

#include <string.h>

#include "frame_decode.h"
#include "layout.h"

enum { CHECKED_SIZE = TPEG_FRAME_HEADER + FRAME_CRC_COVERS, SYNC_START = TPEG_SYNC_WORD >> 8 };

static tpeg_reader from(tpeg_reader bytes, size_t offset)
{
    tpeg_read_part(&bytes, offset);
    return bytes;
}

size_t tpeg__declared_size(tpeg_reader bytes)
{
    bytes = from(bytes, 2);
    return TPEG_FRAME_HEADER + tpeg_read_uint(&bytes, 2);
}

static sync_result check_header(tpeg_reader bytes, bool final)
{
    tpeg_reader header = bytes;
    if (tpeg_read_uint(&header, 2) != TPEG_SYNC_WORD && !header.failed)
        return SYNC_NONE;
    size_t size = tpeg__declared_size(bytes);
    size = size < CHECKED_SIZE ? size : CHECKED_SIZE;
    if (tpeg_left(&bytes) < size)
        return final ? SYNC_NONE : SYNC_WAIT;
    header = from(bytes, FRAME_CRC_AT);
    bool sound = tpeg_read_uint(&header, CRC_SIZE) == tpeg_frame_header_crc(bytes.at, size);
    return sound ? SYNC_FOUND : SYNC_NONE;
}

sync_result tpeg__find_header(tpeg_reader bytes, bool final, size_t *at, size_t limit)
{
    for (; *at < limit; ++*at) {
        const uint8_t *candidate = memchr(bytes.at + *at, SYNC_START, limit - *at);
        if (!candidate)
            break;
        *at = (size_t)(candidate - bytes.at);
        sync_result result = check_header(from(bytes, *at), final);
        if (result != SYNC_NONE)
            return result;
    }
    *at = limit;
    return SYNC_NONE;
}

/* Whether the lengths of the multiplex lead to its end, and a sound data CRC stands there. */
static bool ends_soundly(tpeg_reader frame)
{
    tpeg_reader multiplex = from(frame, TPEG_FRAME_HEADER + TPEG_SERVICE_HEADER);
    tpeg_reader data = tpeg_reader_of(NULL, 0);
    while (tpeg_left(&multiplex) > 0) {
        tpeg_read_uint(&multiplex, 1);
        size_t length = tpeg_read_uint(&multiplex, 2);
        tpeg_read_uint(&multiplex, CRC_SIZE);
        data = tpeg_read_part(&multiplex, length);
    }
    return !multiplex.failed && tpeg_left(&data) > CRC_SIZE && tpeg__ends_in_crc(data);
}

/* The third step: a sync word or padding follows, or the input ends. */
static sync_result check_sequel(tpeg_reader sequel, bool final)
{
    if (tpeg_left(&sequel) < 2 && !final)
        return SYNC_WAIT;
    uint32_t first = tpeg_read_uint(&sequel, 1);
    uint32_t second = tpeg_read_uint(&sequel, 1);
    if (first == SYNC_START)
        return sequel.failed || (first << 8 | second) == TPEG_SYNC_WORD ? SYNC_FOUND : SYNC_NONE;
    return first == 0 && (second == 0 || second == SYNC_START) ? SYNC_FOUND : SYNC_NONE;
}

/* A frame is cut short only if all three say so: what follows it, a header within it, and its
 * last CRC. So a frame before garbage is delivered, and one inside another's data is not. */
size_t tpeg__frame_size(tpeg_reader bytes, bool final, bool thorough)
{
    size_t declared = tpeg__declared_size(bytes);
    size_t inner = CHECKED_SIZE;
    if (tpeg_left(&bytes) < declared) {
        if (!final)
            return 0;
        tpeg__find_header(bytes, final, &inner, tpeg_left(&bytes));
        return inner;
    }
    sync_result sequel = check_sequel(from(bytes, declared), final);
    if (sequel == SYNC_FOUND)
        return declared;
    sync_result within = tpeg__find_header(bytes, final, &inner, declared);
    if (within == SYNC_NONE || (thorough && ends_soundly(tpeg_reader_of(bytes.at, declared))))
        return declared;
    return sequel == SYNC_WAIT || within == SYNC_WAIT ? 0 : inner;
}
