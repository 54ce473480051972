/* The zlib streams of encryption indicator 107. zlib allocates through the writer's allocator. */
#ifndef TPEGI_COMPRESSION_H
#define TPEGI_COMPRESSION_H

#include <tpeg/wire.h>

/* Both append to `out`. Inflating gives TPEG_MALFORMED unless the input is exactly one zlib
 * stream, and TPEG_LIMIT as soon as `out` would pass TPEG_MAX_INFLATED. */
tpeg_status tpeg__inflate(const uint8_t *bytes, size_t size, tpeg_writer *out);
tpeg_status tpeg__deflate(const uint8_t *bytes, size_t size, tpeg_writer *out);

#endif
