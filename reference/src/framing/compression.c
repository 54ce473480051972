#define ZLIB_CONST
#include <zlib.h>

#include "compression.h"

enum { STEP = 16384 };

static voidpf allocate(voidpf writer, uInt items, uInt size)
{
    return tpeg_resize(((tpeg_writer *)writer)->allocator, NULL, (size_t)items * size);
}

static void release(voidpf writer, voidpf block)
{
    tpeg_free(((tpeg_writer *)writer)->allocator, block);
}

static z_stream stream_over(const uint8_t *bytes, size_t size, tpeg_writer *out)
{
    return (z_stream){.next_in = bytes,
                      .avail_in = (uInt)size,
                      .zalloc = allocate,
                      .zfree = release,
                      .opaque = out};
}

static tpeg_status pump(z_stream *stream, int (*step)(z_streamp, int), int flush, size_t limit,
                        tpeg_writer *out)
{
    int result = Z_OK;
    while (result == Z_OK && out->size <= limit) {
        stream->next_out = tpeg_write_room(out, out->size, STEP);
        stream->avail_out = STEP;
        if (!stream->next_out)
            return TPEG_NO_MEMORY;
        result = step(stream, flush);
        out->size -= stream->avail_out;
    }
    if (result == Z_MEM_ERROR)
        return TPEG_NO_MEMORY;
    if (out->size > limit)
        return TPEG_LIMIT;
    return result == Z_STREAM_END && stream->avail_in == 0 ? TPEG_OK : TPEG_MALFORMED;
}

tpeg_status tpeg__inflate(const uint8_t *bytes, size_t size, tpeg_writer *out)
{
    z_stream stream = stream_over(bytes, size, out);
    if (inflateInit(&stream) != Z_OK)
        return TPEG_NO_MEMORY;
    tpeg_status status = pump(&stream, inflate, Z_NO_FLUSH, TPEG_MAX_INFLATED, out);
    inflateEnd(&stream);
    return status;
}

tpeg_status tpeg__deflate(const uint8_t *bytes, size_t size, tpeg_writer *out)
{
    z_stream stream = stream_over(bytes, size, out);
    if (deflateInit(&stream, Z_DEFAULT_COMPRESSION) != Z_OK)
        return TPEG_NO_MEMORY;
    tpeg_status status = pump(&stream, deflate, Z_FINISH, SIZE_MAX, out);
    deflateEnd(&stream);
    return status;
}
