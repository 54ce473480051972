/* Any bytes as a stream, through the JSON form and the listings.
 * - The JSON of each frame, as text, is read back and encodes to the frame's bytes.
 * - The annotated listing explains each byte of a plain frame once. */
#include <stdlib.h>

#include "form/listing.h"
#include "invariant.h"

typedef struct {
    form writing, reading;
    tpeg_arena arena;
    FILE *nowhere;
} round_trip;

static void check_spans(round_trip *trip, const tpeg_unit *unit)
{
    json_t *spans = json_array();
    listing_spans(&trip->writing, unit->frame, 0, spans);
    json_int_t end = 0;
    for (size_t i = 0; i < json_array_size(spans); i++) {
        const json_t *span = json_array_get(spans, i);
        INVARIANT(json_integer_value(json_object_get(span, "offset")) == end, "the spans adjoin");
        end += json_integer_value(json_object_get(span, "size"));
    }
    INVARIANT((size_t)end == unit->size, "the spans cover the unit");
    json_decref(spans);
}

static tpeg_status check_unit(void *context, const tpeg_unit *unit)
{
    round_trip *trip = context;
    check_tree(unit->frame, NULL, 0);
    json_t *written = form_write(&trip->writing, unit->frame);
    char *text = json_dumps(written, FORM_DUMP);
    json_t *parsed = text ? json_loads(text, JSON_ALLOW_NUL | JSON_REJECT_DUPLICATES, NULL) : NULL;
    INVARIANT(parsed, "the form is JSON");
    const tpeg_node *frame = form_read_frame(&trip->reading, &trip->arena, parsed);
    INVARIANT(frame, trip->reading.error.message);
    check_encoding(frame, unit->bytes, unit->size);
    json_decref(parsed);
    json_decref(written);
    free(text);

    listing_text(&trip->writing, unit->frame, trip->nowhere);
    if (!tpeg_child(unit->frame, &tpeg_frame_fields[TPEG_F_COMPRESSED]))
        check_spans(trip, unit);
    else
        listing_annotated(&trip->writing, unit->frame, 0, trip->nowhere);
    return TPEG_OK;
}

void tpeg_fuzz_target(const uint8_t *bytes, size_t size)
{
    static round_trip trip;
    static tpeg_decoder *decoder;
    if (!decoder) {
        trip.writing.registry = trip.reading.registry = tpeg_fuzz_registry();
        trip.nowhere = fopen("/dev/null", "w");
        decoder = tpeg_decoder_new(NULL, tpeg_fuzz_registry(), check_unit, &trip);
    }
    form_reset(&trip.reading);
    tpeg_arena_reset(&trip.arena);
    tpeg_decoder_reset(decoder);
    tpeg_decoder_push(decoder, bytes, size);
    tpeg_decoder_finish(decoder);
}
