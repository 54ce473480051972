#include "stream_bench.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

static uint16_t crc_step(uint16_t crc, uint8_t byte)
{
    for (int bit = 7; bit >= 0; bit--)
        crc = (uint16_t)(crc << 1 ^ ((crc >> 15 ^ byte >> bit) & 1 ? 0x1021 : 0));
    return crc;
}

/* Two bytes at `hole` are left out. */
static uint16_t crc_around(const uint8_t *bytes, size_t size, size_t hole)
{
    uint16_t crc = 0xFFFF;
    for (size_t i = 0; i < size; i++)
        if (i < hole || i - hole >= 2)
            crc = crc_step(crc, bytes[i]);
    return (uint16_t)~crc;
}

uint16_t crc_by_bits(const uint8_t *bytes, size_t size)
{
    return crc_around(bytes, size, size);
}

static void put(tpeg_writer *out, tpeg_reader bytes)
{
    tpeg_write_bytes(out, bytes.at, tpeg_left(&bytes));
}

void put_hex(model_bench *bench, tpeg_writer *out, const char *hex)
{
    put(out, bench_bytes(bench, hex));
}

void put_crc(tpeg_writer *out, size_t from)
{
    tpeg_write_uint(out, crc_by_bits(out->bytes + from, out->size - from), 2);
}

static void seal_header(tpeg_writer *out, size_t start, size_t crc_at, size_t most)
{
    size_t size = out->size - start < most ? out->size - start : most;
    tpeg_patch_uint(out, start + crc_at, crc_around(out->bytes + start, size, crc_at), 2);
}

void put_component(tpeg_writer *out, uint8_t scid, tpeg_reader data)
{
    size_t start = out->size;
    assert_true(tpeg_left(&data) + 2 <= UINT16_MAX);
    tpeg_write_uint(out, scid, 1);
    tpeg_write_uint(out, (uint32_t)(tpeg_left(&data) + 2) << 16, 4);
    put(out, data);
    put_crc(out, start + 5);
    seal_header(out, start, 3, 5 + 13); /* 7.5.3 */
}

void put_frame(tpeg_writer *out, uint8_t type, tpeg_reader body)
{
    size_t start = out->size;
    assert_true(tpeg_left(&body) <= UINT16_MAX);
    tpeg_write_uint(out, 0xFF0F, 2);
    tpeg_write_uint(out, (uint32_t)tpeg_left(&body) << 16, 4);
    tpeg_write_uint(out, type, 1);
    put(out, body);
    seal_header(out, start, 4, 7 + 11); /* 7.3.3 */
}

void put_service(tpeg_writer *out, uint8_t indicator, tpeg_reader multiplex)
{
    tpeg_writer body = {0};
    tpeg_write_uint(&body, 0x00824D00U | indicator, 4);
    if (indicator == 107) {
        uLongf size = compressBound(tpeg_left(&multiplex));
        assert_int_equal(compress2(tpeg_write_room(&body, 4, size), &size, multiplex.at,
                                   tpeg_left(&multiplex), Z_BEST_SPEED),
                         Z_OK);
        body.size = 4 + size;
    } else {
        put(&body, multiplex);
    }
    put_frame(out, 1, written(&body));
    tpeg_writer_free(&body);
}

typedef struct {
    transcript result;
    tpeg_reader stream;
    tpeg_writer encoded;
    tpeg_spans spans;
} listener;

static void say(transcript *result, const char *word)
{
    size_t used = strlen(result->brief);
    bool spaced = used > 0 && result->brief[used - 1] != '|' && word[0] != '|';
    (void)snprintf(result->brief + used, sizeof result->brief - used, "%s%s", spaced ? " " : "",
                   word);
}

static void digest(transcript *result, uint64_t value)
{
    result->digest = (result->digest ^ value) * UINT64_C(0x100000001B3);
}

static void check_encoding(listener *heard, const tpeg_unit *unit)
{
    size_t start = heard->encoded.size;
    assert_int_equal(unit->offset, start);
    heard->spans.count = 0;
    tpeg_error error = {0};
    if (tpeg_encode(unit->frame, &heard->encoded, &heard->spans, &error) != TPEG_OK)
        fail_msg("the unit at %zu does not encode: %s", start, error.message);
    assert_int_equal(heard->encoded.size - start, unit->size);
    assert_true(memcmp(unit->bytes, heard->stream.at + start, unit->size) == 0);
    assert_memory_equal(heard->encoded.bytes + start, unit->bytes, unit->size);
    for (size_t i = 0; i < heard->spans.count; start += heard->spans.items[i++].size)
        assert_int_equal(heard->spans.items[i].offset, start);
    assert_int_equal(start, heard->encoded.size);
}

static tpeg_status hear(void *context, const tpeg_unit *unit)
{
    listener *heard = context;
    transcript *result = &heard->result;
    check_encoding(heard, unit);
    digest(result, unit->size);
    for (const tpeg_node *node = unit->frame; node; node = tpeg_walk(unit->frame, node)) {
        digest(result, (uintptr_t)node->field ^ (uint64_t)node->offset << 32);
        if (strcmp(node->field->name, "messageID") == 0) {
            char id[24];
            (void)snprintf(id, sizeof id, "%" PRId64, node->number);
            say(result, id);
        }
    }
    for (size_t i = 0; i < unit->diagnostics->count; i++) {
        const tpeg_diagnostic *found = &unit->diagnostics->items[i];
        uint64_t place = tpeg_unit_offset(unit, found->node, found->offset);
        assert_in_range(place, unit->offset, unit->offset + unit->size);
        assert_ptr_equal(tpeg_enclosing(found->node, TPEG_FRAME), unit->frame);
        result->first_place = result->codes ? result->first_place : place;
        result->codes |= UINT64_C(1) << found->code;
        digest(result, place << 8 | found->code);
        if (i < sizeof result->brief)
            say(result, tpeg_describe_code(found->code)->name);
    }
    say(result, "|");
    return TPEG_OK;
}

transcript transcribe(const tpeg_registry *registry, tpeg_reader stream, size_t chunk)
{
    listener heard = {.stream = stream};
    tpeg_decoder *decoder = tpeg_decoder_new(NULL, registry, hear, &heard);
    assert_non_null(decoder);
    tpeg_random random = {chunk};
    while (tpeg_left(&stream) > 0) {
        size_t size = chunk ? tpeg_random_below(&random, chunk + 1) : SIZE_MAX;
        size = size < tpeg_left(&stream) ? size : tpeg_left(&stream);
        assert_int_equal(tpeg_decoder_push(decoder, tpeg_read_part(&stream, size).at, size),
                         TPEG_OK);
    }
    assert_int_equal(tpeg_decoder_finish(decoder), TPEG_OK);
    assert_int_equal(heard.encoded.size, tpeg_left(&heard.stream));
    tpeg_decoder_free(decoder);
    tpeg_writer_free(&heard.encoded);
    tpeg_spans_free(&heard.spans);
    return heard.result;
}
