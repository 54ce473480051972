/* The push decoder: it buffers chunks, and delivers each unit as soon as its end is known. */
#include <string.h>

#include "../arena.h"
#include "frame_decode.h"
#include "services.h"
#include "sync.h"

enum { SLICE = 65536 }; /* how much of a chunk is buffered at a time */

struct tpeg_decoder {
    const tpeg_allocator *allocator;
    tpeg_unit_fn deliver;
    void *context;
    frame_decoder frames;
    tpeg_writer buffer;
    size_t start;    /* where the next unit begins in the buffer */
    size_t gap;      /* how many of its bytes are known to start no frame */
    uint64_t offset; /* of that unit in the stream */
    uint64_t shadow; /* the declared end of the furthest frame that was cut short */
    tpeg_status status;
};

tpeg_decoder *tpeg_decoder_new(const tpeg_allocator *allocator, const tpeg_registry *registry,
                               tpeg_unit_fn deliver, void *context)
{
    tpeg_decoder *decoder = tpeg__new(allocator, sizeof *decoder);
    if (!decoder)
        return NULL;
    decoder->allocator = decoder->buffer.allocator = allocator;
    decoder->deliver = deliver;
    decoder->context = context;
    frame_decoder *frames = &decoder->frames;
    frames->registry = registry;
    frames->arena.allocator = frames->diagnostics.allocator = frames->inflated.allocator =
        allocator;
    frames->skimmer.store.arena.allocator = allocator;
    frames->services = tpeg_services_new(allocator);
    if (frames->services)
        return decoder;
    tpeg_decoder_free(decoder);
    return NULL;
}

void tpeg_decoder_free(tpeg_decoder *decoder)
{
    if (!decoder)
        return;
    tpeg_services_free(decoder->frames.services);
    tpeg_arena_free(&decoder->frames.arena);
    tpeg_diagnostics_free(&decoder->frames.diagnostics);
    tpeg_writer_free(&decoder->frames.inflated);
    tpeg_text_free(&decoder->frames.text);
    tpeg__skimmer_free(&decoder->frames.skimmer);
    tpeg_writer_free(&decoder->buffer);
    tpeg_free(decoder->allocator, decoder);
}

void tpeg_decoder_assume(tpeg_decoder *decoder, uint8_t scid, const tpeg_model *application)
{
    decoder->frames.assumed[scid] = application && application->frame ? application : NULL;
}

tpeg_status tpeg_decoder_skim(tpeg_decoder *decoder, const tpeg_field *role)
{
    return tpeg__skimmer_choose(&decoder->frames.skimmer, role,
                                tpeg_registry_field_count(decoder->frames.registry));
}

void tpeg_decoder_reset(tpeg_decoder *decoder)
{
    tpeg__services_forget(decoder->frames.services);
    decoder->buffer.size = decoder->start = decoder->gap = 0;
    decoder->offset = decoder->shadow = 0;
    decoder->frames.skimmer.store.out_of_memory = false;
    decoder->status = decoder->buffer.status = decoder->frames.inflated.status = TPEG_OK;
}

static void deliver_unit(tpeg_decoder *decoder, unit_extent extent)
{
    tpeg_unit unit = {.offset = decoder->offset,
                      .bytes = extent.bytes,
                      .size = extent.size,
                      .diagnostics = &decoder->frames.diagnostics,
                      .services = decoder->frames.services};
    decoder->status = tpeg__decode_unit(&decoder->frames, extent, &unit.frame);
    bool is_inflated = tpeg_child(unit.frame, &tpeg_frame_fields[TPEG_F_COMPRESSED]);
    unit.inflated_size = decoder->frames.inflated.size;
    unit.content = is_inflated ? decoder->frames.inflated.bytes : unit.bytes;
    if (decoder->status == TPEG_OK)
        decoder->status = decoder->deliver(decoder->context, &unit);
    decoder->start += extent.size;
    decoder->offset += extent.size;
    decoder->gap = 0;
}

/* The size of the next unit, or 0 if that is not known yet. */
static size_t next_unit(tpeg_decoder *decoder, tpeg_reader bytes, bool final)
{
    size_t limit = tpeg_left(&bytes) < TPEG_MAX_GAP ? tpeg_left(&bytes) : TPEG_MAX_GAP;
    sync_result found = tpeg__find_header(bytes, final, &decoder->gap, limit);
    if (found != SYNC_FOUND)
        return found == SYNC_NONE && (final || limit == TPEG_MAX_GAP) ? limit : 0;
    tpeg_read_part(&bytes, decoder->gap);
    /* Frames that overlap a cut one get the cheap check, which keeps hostile input linear. */
    uint64_t place = decoder->offset + decoder->gap;
    size_t size = tpeg__frame_size(bytes, final, place >= decoder->shadow);
    size_t declared = tpeg__declared_size(bytes);
    if (size > 0 && size < declared && place + declared > decoder->shadow)
        decoder->shadow = place + declared;
    return size > 0 ? decoder->gap + size : 0;
}

static void drain(tpeg_decoder *decoder, bool final)
{
    tpeg_writer *buffer = &decoder->buffer;
    while (decoder->status == TPEG_OK && decoder->start < buffer->size) {
        size_t left = buffer->size - decoder->start;
        tpeg_reader bytes = tpeg_reader_of(buffer->bytes + decoder->start, left);
        size_t size = next_unit(decoder, bytes, final);
        if (size == 0)
            break;
        deliver_unit(decoder, (unit_extent){bytes.at, decoder->gap, size, final && size == left});
    }
    if (decoder->start > 0 && decoder->start >= buffer->size - decoder->start) {
        buffer->size -= decoder->start;
        memmove(buffer->bytes, buffer->bytes + decoder->start, buffer->size);
        decoder->start = 0;
    }
}

tpeg_status tpeg_decoder_push(tpeg_decoder *decoder, const uint8_t *bytes, size_t size)
{
    tpeg_reader chunk = tpeg_reader_of(bytes, size);
    while (decoder->status == TPEG_OK && tpeg_left(&chunk) > 0) {
        size_t slice = tpeg_left(&chunk) < SLICE ? tpeg_left(&chunk) : SLICE;
        tpeg_write_bytes(&decoder->buffer, tpeg_read_part(&chunk, slice).at, slice);
        decoder->status = decoder->buffer.status;
        drain(decoder, false);
    }
    return decoder->status;
}

tpeg_status tpeg_decoder_finish(tpeg_decoder *decoder)
{
    drain(decoder, true);
    return decoder->status;
}

uint64_t tpeg_unit_offset(const tpeg_unit *unit, const tpeg_node *node, uint32_t offset)
{
    const tpeg_node *compressed = tpeg_child(unit->frame, &tpeg_frame_fields[TPEG_F_COMPRESSED]);
    bool inside = compressed && tpeg_enclosing(node, TPEG_COMPONENT_FRAME);
    return unit->offset + (inside ? compressed->offset : offset);
}

typedef struct {
    tpeg_arena *arena;
    tpeg_node **link;
} collection;

static tpeg_status collect(void *context, const tpeg_unit *unit)
{
    collection *frames = context;
    *frames->link = tpeg_copy(frames->arena, unit->frame);
    if (!*frames->link)
        return TPEG_NO_MEMORY;
    frames->link = &(*frames->link)->next;
    return TPEG_OK;
}

tpeg_status tpeg_decode_stream(tpeg_arena *arena, const tpeg_registry *registry,
                               const uint8_t *bytes, size_t size, tpeg_node **frames)
{
    *frames = NULL;
    collection all = {arena, frames};
    tpeg_decoder *decoder = tpeg_decoder_new(arena->allocator, registry, collect, &all);
    if (!decoder)
        return TPEG_NO_MEMORY;
    tpeg_decoder_push(decoder, bytes, size);
    tpeg_status status = tpeg_decoder_finish(decoder);
    tpeg_decoder_free(decoder);
    return status;
}
