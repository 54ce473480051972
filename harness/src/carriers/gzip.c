/* gzip (RFC 1952) with any number of members, and the zlib stream of HTTP's "deflate". */
#include "carriers/stage.h"

#include "base/memory.h"

#define ZLIB_CONST
#include <zlib.h>

enum { DETECT_WRAPPER = 32, OUTPUT_SIZE = 65536 };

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
