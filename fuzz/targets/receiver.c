/* Any bytes as a stream that arrives in pieces, and feeds a receiver with a small store.
 * - The pieces give the same units and diagnostics as the whole.
 * - The receiver's memory stays within its capacity, and all of it is given back.
 * - Each message that the receiver lists can be walked and encoded. */
#include <stdalign.h>

#include "invariant.h"

enum { CAPACITY = 2048, FIXED_MEMORY = 1024, HEADER = alignof(max_align_t) };

typedef struct {
    tpeg_writer log; /* all that was delivered */
    tpeg_receiver *receiver;
    uint32_t now;
    size_t largest; /* multiplex: the receiver keeps a buffer in which it encodes one message */
} listener;

static size_t allocated;

static void *resize_counted(void *context, void *block, size_t size)
{
    (void)context;
    size_t *header = block ? (size_t *)((char *)block - HEADER) : NULL;
    allocated += size - (header ? *header : 0);
    header = tpeg_resize(NULL, header, size ? HEADER + size : 0);
    if (!header)
        return NULL;
    *header = size;
    return (char *)header + HEADER;
}

static tpeg_status take_unit(void *context, const tpeg_unit *unit)
{
    listener *self = context;
    tpeg_write_uint(&self->log, (uint32_t)unit->size, 4);
    tpeg_write_bytes(&self->log, unit->bytes, unit->size);
    for (size_t i = 0; i < unit->diagnostics->count; i++) {
        tpeg_write_uint(&self->log, unit->diagnostics->items[i].code, 1);
        tpeg_write_uint(&self->log, unit->diagnostics->items[i].offset, 4);
    }
    if (!self->receiver)
        return TPEG_OK;
    self->now += (uint32_t)unit->size;
    tpeg_status status = tpeg_receiver_take(self->receiver, unit->frame, self->now);
    INVARIANT(status == TPEG_OK || status == TPEG_LIMIT, "a receiver takes any decoded frame");
    bool inflated = tpeg_child(unit->frame, &tpeg_frame_fields[TPEG_F_COMPRESSED]);
    size_t size = inflated ? TPEG_MAX_INFLATED : unit->size;
    self->largest = size > self->largest ? size : self->largest;
    INVARIANT(allocated <= CAPACITY + FIXED_MEMORY + 2 * self->largest,
              "a receiver stays within its memory");
    return TPEG_OK;
}

static tpeg_status check_held(void *scratch, const tpeg_held *held)
{
    check_tree(held->message, NULL, 0);
    ((tpeg_writer *)scratch)->size = 0;
    INVARIANT(tpeg_encode(held->message, scratch, NULL, NULL) == TPEG_OK, "a held message encodes");
    return TPEG_OK;
}

static void decode(listener *self, tpeg_reader input, tpeg_random *pieces)
{
    tpeg_decoder *decoder = tpeg_decoder_new(NULL, tpeg_fuzz_registry(), take_unit, self);
    while (tpeg_left(&input) > 0) {
        size_t size = tpeg_left(&input);
        if (pieces)
            size = tpeg_random_below(pieces,
                                     1 + (tpeg_random_below(pieces, 8) ? size % 16 + 1 : size));
        size = size < tpeg_left(&input) ? size : tpeg_left(&input);
        tpeg_decoder_push(decoder, tpeg_read_part(&input, size).at, size);
    }
    INVARIANT(tpeg_decoder_finish(decoder) == TPEG_OK, "no input makes decoding fail");
    tpeg_decoder_free(decoder);
}

void tpeg_fuzz_target(const uint8_t *bytes, size_t size)
{
    static const tpeg_allocator counted = {resize_counted, NULL};
    tpeg_random random = {tpeg_crc(bytes, size)};
    listener whole = {0}, pieces = {.receiver = tpeg_receiver_new(&counted, CAPACITY)};
    pieces.now = tpeg_random_below(&random, 2) ? 0 : (uint32_t)tpeg_random_next(&random);
    decode(&whole, tpeg_reader_of(bytes, size), NULL);
    decode(&pieces, tpeg_reader_of(bytes, size), &random);
    INVARIANT(same_bytes(&whole.log, pieces.log.bytes, pieces.log.size),
              "chunking does not change the result");

    INVARIANT(tpeg_receiver_messages(pieces.receiver, pieces.now, check_held, &whole.log) ==
                  TPEG_OK,
              "a receiver lists its messages");
    INVARIANT(tpeg_receiver_tables(pieces.receiver, check_held, &whole.log) == TPEG_OK,
              "a receiver lists its tables");
    tpeg_receiver_free(pieces.receiver);
    INVARIANT(allocated == 0, "a receiver gives all of its memory back");
    tpeg_writer_free(&whole.log);
    tpeg_writer_free(&pieces.log);
}
