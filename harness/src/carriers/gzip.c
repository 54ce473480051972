/* gzip (RFC 1952) with any number of members, and the zlib stream of HTTP's "deflate". */
#include "carriers/stage.h"

#include "base/memory.h"
#include "carriers/writers.h"

#define ZLIB_CONST
#include <zlib.h>

enum {
    GZIP_WRAPPER = 16,
    DETECT_WRAPPER = 32,
    OUTPUT_SIZE = 65536,
    MEMORY_LEVEL = 5 /* clearing zlib's usual tables takes longer than compressing a frame */
};

typedef struct {
    z_stream zlib;
    bool started, in_member;
    uint8_t output[OUTPUT_SIZE];
} gzip_state;

/* Inflates until the input or the member ends. */
static size_t inflate_some(stage *self, arrival in)
{
    gzip_state *state = self->state;
    z_stream *zlib = &state->zlib;
    zlib->next_in = in.bytes;
    zlib->avail_in = (uInt)in.size;
    int status;
    do {
        zlib->next_out = state->output;
        zlib->avail_out = OUTPUT_SIZE;
        status = inflate(zlib, Z_NO_FLUSH);
        stage_emit(self, state->output, OUTPUT_SIZE - zlib->avail_out);
    } while (status == Z_OK && zlib->avail_out == 0 && !stage_failed(self));

    state->in_member = status != Z_STREAM_END;
    if (status == Z_MEM_ERROR)
        out_of_memory();
    if (status == Z_STREAM_END)
        inflateReset(zlib);
    else if (status != Z_OK && status != Z_BUF_ERROR)
        stage_fail(self, "the gzip data is damaged: %s", zlib->msg ? zlib->msg : zError(status));
    return in.size - zlib->avail_in;
}

static size_t take_gzip(stage *self, arrival in)
{
    gzip_state *state = self->state;
    if (!state->started && inflateInit2(&state->zlib, MAX_WBITS + DETECT_WRAPPER) != Z_OK)
        out_of_memory();
    state->started = true;
    size_t used = 0;
    while (used < in.size && !stage_failed(self)) {
        /* Tapes and some tools pad the last member with zeros. */
        if (!state->in_member && in.bytes[used] == 0)
            used++;
        else
            used += inflate_some(self, arrival_after(in, used));
    }
    if (in.flow == FLOW_ENDED && state->in_member && !stage_failed(self))
        stage_notice(self, "the gzip data is cut short, and was read as far as it goes");
    return used;
}

static void release_gzip(stage *self)
{
    gzip_state *state = self->state;
    if (state->started)
        inflateEnd(&state->zlib);
}

const stage_kind gzip_stage = {"gzip", sizeof(gzip_state), take_gzip, release_gzip};

static void write_deflated(tpeg_reader bytes, int window_bits, buffer *out)
{
    uint8_t output[OUTPUT_SIZE / 16];
    z_stream zlib = {.next_in = bytes.at, .avail_in = (uInt)tpeg_left(&bytes)};
    if (deflateInit2(&zlib, Z_DEFAULT_COMPRESSION, Z_DEFLATED, window_bits, MEMORY_LEVEL,
                     Z_DEFAULT_STRATEGY) != Z_OK)
        out_of_memory();
    for (int status = Z_OK; status == Z_OK;) {
        zlib.next_out = output;
        zlib.avail_out = sizeof output;
        status = deflate(&zlib, Z_FINISH);
        buffer_add(out, output, sizeof output - zlib.avail_out);
    }
    deflateEnd(&zlib);
}

void gzip_write(tpeg_reader bytes, buffer *out)
{
    write_deflated(bytes, MAX_WBITS + GZIP_WRAPPER, out);
}

void zlib_write(tpeg_reader bytes, buffer *out)
{
    write_deflated(bytes, MAX_WBITS, out);
}
