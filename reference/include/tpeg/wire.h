/* The one bounds-checked reader and the one writer through which bytes are touched, and the CRC.
 * Errors are sticky: make a run of calls, then check `failed` or `status` once. */
#ifndef TPEG_WIRE_H
#define TPEG_WIRE_H

#include "core.h"

#ifdef __cplusplus
extern "C" {
#endif

enum {
    TPEG_SYNC_WORD = 0xFF0F,
    TPEG_MULTIBYTE_MAX = 5, /* bytes of the longest multibyte number */
    TPEG_CONTINUES = 0x80   /* the flag in a byte of a multibyte number or a BitArray */
};

typedef struct {
    const uint8_t *at, *end;
    bool failed; /* a read ran past the end or met a malformed number; reads give 0 from then on */
} tpeg_reader;

static inline tpeg_reader tpeg_reader_of(const uint8_t *bytes, size_t size)
{
    tpeg_reader reader = {bytes, size > 0 ? bytes + size : bytes, false};
    return reader;
}

static inline size_t tpeg_left(const tpeg_reader *reader)
{
    return (size_t)(reader->end - reader->at);
}

static inline void tpeg_reader_fail(tpeg_reader *reader)
{
    reader->at = reader->end;
    reader->failed = true;
}

/* Takes the next `size` bytes as a reader of their own. If they are not there, both fail. */
static inline tpeg_reader tpeg_read_part(tpeg_reader *reader, size_t size)
{
    if (size > tpeg_left(reader) || reader->failed) {
        tpeg_reader_fail(reader);
        return *reader;
    }
    tpeg_reader part = tpeg_reader_of(reader->at, size);
    reader->at = part.end;
    return part;
}

/* A big-endian number of one to four bytes. */
static inline uint32_t tpeg_read_uint(tpeg_reader *reader, size_t size)
{
    if (size > tpeg_left(reader)) {
        tpeg_reader_fail(reader);
        return 0;
    }
    uint32_t value = 0;
    for (size_t i = 0; i < size; i++)
        value = value << 8 | *reader->at++;
    return value;
}

/* IntUnLoMB or IntSiLoMB. More than five bytes, or wrong reserved bits, fail the reader. */
int64_t tpeg_read_multibyte(tpeg_reader *reader, bool is_signed);
/* The bytes of one BitArray, continuation flags included. */
tpeg_reader tpeg_read_bit_array(tpeg_reader *reader);
/* Bit `index` of a BitArray. A bit beyond its end is false. */
bool tpeg_bit_array_get(const uint8_t *bytes, size_t size, size_t index);

/* A growing buffer. A zeroed writer is ready for use; set `size` to 0 to use it again. */
typedef struct {
    const tpeg_allocator *allocator;
    uint8_t *bytes;
    size_t size, capacity;
    tpeg_status status; /* TPEG_NO_MEMORY once a write has failed */
} tpeg_writer;

/* Adds `size` zero bytes at `offset` and returns them, or NULL when memory runs out. */
uint8_t *tpeg_write_room(tpeg_writer *writer, size_t offset, size_t size);
void tpeg_write_bytes(tpeg_writer *writer, const void *bytes, size_t size);
void tpeg_write_uint(tpeg_writer *writer, uint32_t value, size_t size);
/* Overwrites a number that was written before. */
void tpeg_patch_uint(tpeg_writer *writer, size_t offset, uint32_t value, size_t size);
/* Writes at least `width` bytes; 0 gives the shortest form. */
void tpeg_write_multibyte(tpeg_writer *writer, int64_t value, bool is_signed, size_t width);
void tpeg_patch_multibyte(tpeg_writer *writer, size_t offset, int64_t value, size_t width);
size_t tpeg_multibyte_size(int64_t value, bool is_signed);
/* Writes `count` bits as the shortest BitArray: bytes after the last true bit are left out. */
void tpeg_write_bit_array(tpeg_writer *writer, const bool *bits, size_t count);
void tpeg_writer_free(tpeg_writer *writer);

/* 18234-2 Annex C. tpeg_crc_more continues a result over further bytes. */
uint16_t tpeg_crc(const uint8_t *bytes, size_t size);
uint16_t tpeg_crc_more(uint16_t crc, const uint8_t *bytes, size_t size);

#ifdef __cplusplus
}
#endif

#endif
