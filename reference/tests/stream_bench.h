/* Streams that are framed without the library's encoder or CRC, and what its decoder makes of them.
 */
#ifndef TESTS_STREAM_BENCH_H
#define TESTS_STREAM_BENCH_H

#include "model_bench.h"

/* 18234-2 C.1, bit by bit. */
uint16_t crc_by_bits(const uint8_t *bytes, size_t size);

/* Each appends to `out`. */
void put_hex(model_bench *bench, tpeg_writer *out, const char *hex);
void put_crc(tpeg_writer *out, size_t from);
/* A component frame around `data`, to which it adds the data CRC. */
void put_component(tpeg_writer *out, uint8_t scid, tpeg_reader data);
void put_frame(tpeg_writer *out, uint8_t type, tpeg_reader body);
/* A frame of the service 0.130.77. Under indicator 107 it compresses the multiplex. */
void put_service(tpeg_writer *out, uint8_t indicator, tpeg_reader multiplex);

static inline tpeg_reader written(const tpeg_writer *writer)
{
    return tpeg_reader_of(writer->bytes, writer->size);
}

typedef struct {
    char brief[512];      /* each unit's messageIDs and diagnostics, then a bar: "7 8|data-crc|" */
    uint64_t digest;      /* of every unit, node and diagnostic, with its place */
    uint64_t codes;       /* a bit for each code that was reported */
    uint64_t first_place; /* of the first diagnostic, in the stream */
} transcript;

/* Decodes a stream in chunks of random sizes up to `chunk`, or whole for 0. It checks that the
 * units cover the stream, that each encodes to its bytes, and that the spans cover those. */
transcript transcribe(const tpeg_registry *registry, tpeg_reader stream, size_t chunk);

#endif
