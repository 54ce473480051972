/* 18234-2 clause 7 through the push decoder: what is delivered, and what damage costs. */
#include "stream_bench.h"

#include <string.h>

/* An SNI whose GST1, in table 1, routes SCID 6 to PKI. */
#define SNI "01 01 00 07 01 01 06 00 01 00 03"
/* A PKI message with only its container. */
#define MESSAGE(id) " 00 0B 00 01 08 07 " id " 00 7F 00 00 00 00"
#define PARKING(id) "00 01" MESSAGE(id)

enum { SCID = 6, MULTIPLEX_AT = 11, PARKING_AT = MULTIPLEX_AT + 18 };

/* Adds a service frame with an SNI and a parking frame, either of which may be NULL. */
static size_t add_frame(model_bench *bench, uint8_t indicator, const char *sni, const char *parking)
{
    size_t start = bench->out.size;
    tpeg_writer multiplex = {0};
    if (sni)
        put_component(&multiplex, 0, bench_bytes(bench, sni));
    if (parking)
        put_component(&multiplex, SCID, bench_bytes(bench, parking));
    put_service(&bench->out, indicator, written(&multiplex));
    tpeg_writer_free(&multiplex);
    return start;
}

/* Checks the stream so far, whole and byte by byte, and begins a new one. */
static transcript expect(model_bench *bench, const char *brief)
{
    transcript whole = transcribe(bench->registry, written(&bench->out), 0);
    assert_string_equal(whole.brief, brief);
    assert_int_equal(transcribe(bench->registry, written(&bench->out), 1).digest, whole.digest);
    bench->out.size = 0;
    return whole;
}

static void padding_is_silent_and_garbage_costs_no_frame(void **state)
{
    model_bench *bench = *state;
    expect(bench, "");
    put_hex(bench, &bench->out, "00 00");
    add_frame(bench, 0, SNI, PARKING("07"));
    put_hex(bench, &bench->out, "00 00 00");
    expect(bench, "7||");
    size_t second = 2 + add_frame(bench, 0, SNI, PARKING("07"));
    second += bench->out.size;
    put_hex(bench, &bench->out, "00 00 AB FF");
    add_frame(bench, 0, NULL, PARKING("08"));
    assert_int_equal(expect(bench, "7|8 garbage|").first_place, second);
}

static void a_long_gap_comes_in_pieces(void **state)
{
    model_bench *bench = *state;
    tpeg_write_room(&bench->out, 0, 2 * TPEG_MAX_GAP + 5);
    add_frame(bench, 0, SNI, PARKING("07"));
    expect(bench, "||7|");
}

static void each_crc_guards_its_own_unit(void **state)
{
    static const struct {
        size_t at;
        const char *brief;
    } rows[] = {{4, "8 header-crc|"},
                {MULTIPLEX_AT + 6, "8 header-crc|"}, /* the last byte that it covers */
                {MULTIPLEX_AT + 7, "component-header-crc unrouted|8|"},
                {PARKING_AT + 3, "component-header-crc|8|"},
                {PARKING_AT + 17, "component-header-crc|8|"},
                {PARKING_AT + 18, "data-crc|8|"}};
    model_bench *bench = *state;
    for (size_t i = 0; i < COUNT(rows); i++) {
        add_frame(bench, 0, SNI, PARKING("07"));
        add_frame(bench, 0, SNI, PARKING("08"));
        bench->out.bytes[rows[i].at] ^= 1;
        expect(bench, rows[i].brief);
    }
}

static void a_frame_that_is_cut_short_gives_way_to_the_next(void **state)
{
    model_bench *bench = *state;
    add_frame(bench, 0, SNI, PARKING("07"));
    bench->out.size -= 5;
    add_frame(bench, 0, NULL, PARKING("08"));
    add_frame(bench, 0, NULL, PARKING("09"));
    bench->out.size--;
    expect(bench, "frame-cut|8|input-ends|");
    add_frame(bench, 0, SNI, NULL);
    bench->out.size = 9;
    expect(bench, "input-ends|");
}

static void a_directory_must_fill_its_frame_and_pass_its_crc(void **state)
{
    static const char *const briefs[] = {"|", "directory-crc|", "service-frame|"};
    model_bench *bench = *state;
    for (size_t i = 0; i < COUNT(briefs); i++) {
        tpeg_writer body = {0};
        put_hex(bench, &body, i == 2 ? "03 00 82 4D 00 82 4E" : "02 00 82 4D 00 82 4E");
        put_crc(&body, 0);
        body.bytes[1] ^= i == 1;
        put_frame(&bench->out, TPEG_DIRECTORY_FRAME, written(&body));
        tpeg_writer_free(&body);
        expect(bench, briefs[i]);
    }
}

static void what_cannot_be_read_is_kept_and_named(void **state)
{
    model_bench *bench = *state;
    put_frame(&bench->out, 2, bench_bytes(bench, "01 02"));
    put_frame(&bench->out, TPEG_SERVICE_FRAME, bench_bytes(bench, "00 82 4D"));
    put_service(&bench->out, 0, bench_bytes(bench, "06 00 09 00"));
    add_frame(bench, 1, SNI, PARKING("07"));
    expect(bench, "frame-type|service-frame|component-frame-length|encrypted|");
    add_frame(bench, 0, NULL, PARKING("07"));
    add_frame(bench, 0, "01 01 00 07 01 01 06 00 01 01 03", PARKING("07"));    /* AID 259 */
    add_frame(bench, 0, "01 01 00 08 02 01 06 08 01 00 03 80", PARKING("07")); /* encrypted */
    add_frame(bench, 0, SNI, "00");
    add_frame(bench, 0, NULL, "00 02" MESSAGE("07"));
    expect(bench, "unrouted|unknown-application|encrypted|component-frame-length|7 count|");
}

static void text_is_checked_in_the_table_of_its_own_frame(void **state)
{
    model_bench *bench = *state;
    add_frame(bench, 0, "02 0B 00 02 01 E9 01 00 07 01 7D 06 00 01 00 03", NULL);
    add_frame(bench, 0, "02 0B 00 02 01 E9 01 00 07 02 01 06 00 01 00 03", NULL);
    add_frame(bench, 0, "01 0B 00 03 02 41 00", NULL);
    expect(bench, "invalid-text||nul-in-text|");
}

static void a_compressed_multiplex_must_be_one_whole_zlib_stream(void **state)
{
    model_bench *bench = *state;
    add_frame(bench, TPEG_ZLIB, SNI, "00 03" MESSAGE("07") MESSAGE("08"));
    assert_int_equal(expect(bench, "7 8 count|").first_place, MULTIPLEX_AT);
    /* RFC 1950: an empty stream, then one that is cut, too long, or has a wrong checksum. */
    static const char *const bodies[] = {"00 82 4D 6B 78 9C 03 00 00 00 00 01",
                                         "00 82 4D 6B 78 9C 03 00 00 00 00",
                                         "00 82 4D 6B 78 9C 03 00 00 00 00 01 00",
                                         "00 82 4D 6B 78 9C 03 00 00 00 00 02", "00 82 4D 6B"};
    for (size_t i = 0; i < COUNT(bodies); i++)
        put_frame(&bench->out, TPEG_SERVICE_FRAME, bench_bytes(bench, bodies[i]));
    expect(bench, "|inflate|inflate|inflate|inflate|");
}

/* A compressed frame of an SNI and `count` component frames that repeat `hex`. */
static transcript transcribe_bomb(model_bench *bench, size_t count, const char *hex, size_t repeats)
{
    tpeg_writer data = {0};
    tpeg_writer multiplex = {0};
    tpeg_reader item = bench_bytes(bench, hex);
    tpeg_write_uint(&data, (uint8_t)repeats, 2);
    for (size_t i = 0; i < repeats; i++)
        tpeg_write_bytes(&data, item.at, tpeg_left(&item));
    put_component(&multiplex, 0, bench_bytes(bench, SNI));
    for (size_t i = 0; i < count; i++)
        put_component(&multiplex, SCID, written(&data));
    bench->out.size = 0;
    put_service(&bench->out, TPEG_ZLIB, written(&multiplex));
    add_frame(bench, 0, NULL, PARKING("08"));
    tpeg_writer_free(&data);
    tpeg_writer_free(&multiplex);
    return transcribe(bench->registry, written(&bench->out), 0);
}

static void a_bomb_stops_at_a_stated_limit(void **state)
{
    model_bench *bench = *state;
    const uint8_t *zeros = tpeg_arena_alloc(&bench->arena, TPEG_MAX_INFLATED + 1);
    put_service(&bench->out, TPEG_ZLIB, tpeg_reader_of(zeros, TPEG_MAX_INFLATED));
    put_service(&bench->out, TPEG_ZLIB, tpeg_reader_of(zeros, TPEG_MAX_INFLATED + 1));
    assert_string_equal(transcribe(bench->registry, written(&bench->out), 0).brief,
                        "component-header-crc|inflate-limit|");
    /* Each unknown component is one value and one diagnostic. */
    assert_true(transcribe_bomb(bench, 3, "63 00", 30000).codes >> TPEG_D_DIAGNOSTIC_LIMIT & 1);
    /* A message with its container is five values, and each frame has a wrong count. */
    assert_true(transcribe_bomb(bench, 17, MESSAGE("07"), 5000).codes >> TPEG_D_VALUE_LIMIT & 1);
}

static tpeg_node *built_frame(model_bench *bench, uint32_t sid, uint16_t aid, tpeg_node **sni)
{
    tpeg_node *frame = tpeg_service_frame_new(&bench->arena, sid);
    *sni =
        tpeg_add_component_frame(&bench->arena, frame, tpeg_find_model(bench->registry, "sni"), 0);
    assert_non_null(tpeg_add_route(&bench->arena, *sni, SCID, aid));
    return frame;
}

static void a_built_frame_has_the_bytes_of_clause_7(void **state)
{
    model_bench *bench = *state;
    tpeg_node *sni = NULL;
    tpeg_node *frame = built_frame(bench, 0x00824D, 3, &sni);
    tpeg_add_route(&bench->arena, sni, 7, 2);
    tpeg_add_component_frame(&bench->arena, frame, tpeg_find_model(bench->registry, "pki"), SCID);
    add_frame(bench, 0, "01 01 00 0C 01 01 06 00 06 00 03 07 00 07 00 02", "00 00");
    size_t size = bench->out.size;
    assert_int_equal(tpeg_encode(frame, &bench->out, NULL, NULL), TPEG_OK);
    assert_int_equal(bench->out.size, 2 * size);
    assert_memory_equal(bench->out.bytes + size, bench->out.bytes, size);
}

static void an_edited_multiplex_is_compressed_anew(void **state)
{
    model_bench *bench = *state;
    add_frame(bench, TPEG_ZLIB, SNI, PARKING("07"));
    tpeg_node *frame = NULL;
    assert_int_equal(tpeg_decode_stream(&bench->arena, bench->registry, bench->out.bytes,
                                        bench->out.size, &frame),
                     TPEG_OK);
    tpeg_node *id = frame;
    while (strcmp(id->field->name, "messageID") != 0)
        id = tpeg_walk(frame, id);
    bench->out.size = 0;
    for (id->number = 127; id->number <= 128; id->number++)
        assert_int_equal(tpeg_encode(frame, &bench->out, NULL, NULL), TPEG_OK);
    expect(bench, "127|128|");
}

static void a_frame_past_its_largest_size_is_refused(void **state)
{
    model_bench *bench = *state;
    tpeg_node *frame = tpeg_service_frame_new(&bench->arena, 1);
    const uint8_t *zeros = tpeg_arena_alloc(&bench->arena, TPEG_MAX_INFLATED + 1);
    tpeg_node *raw = tpeg_add_bytes(&bench->arena, tpeg_get(frame, "componentFrames"),
                                    &tpeg_opaque_frame, zeros, TPEG_MAX_INFLATED + 1);
    tpeg_error error = {0};
    tpeg_get(frame, "encryptionIndicator")->number = TPEG_ZLIB;
    assert_int_equal(tpeg_encode(frame, &bench->out, NULL, &error), TPEG_INVALID);
    assert_non_null(strstr(error.message, "4 MiB"));
    tpeg_get(frame, "encryptionIndicator")->number = 0;
    raw->size = 65532; /* 7.2.5 allows 65531 */
    assert_int_equal(tpeg_encode(frame, &bench->out, NULL, &error), TPEG_INVALID);
    assert_non_null(strstr(error.message, "65535"));
    raw->size--;
    assert_int_equal(tpeg_encode(frame, &bench->out, NULL, &error), TPEG_OK);
}

static void past_the_limit_the_oldest_service_is_forgotten(void **state)
{
    model_bench *bench = *state;
    tpeg_services *services = tpeg_services_new(NULL);
    tpeg_node *sni = NULL;
    built_frame(bench, 0, 3, &sni);
    for (uint32_t sid = 0; sid <= TPEG_MAX_SERVICES; sid++)
        assert_int_equal(tpeg_services_learn(services, sid, sni), TPEG_OK);
    assert_false(tpeg_services_route(services, 0, SCID).listed);
    for (uint32_t sid = 1; sid <= TPEG_MAX_SERVICES; sid++)
        assert_int_equal(tpeg_services_route(services, sid, SCID).aid, 3);
    tpeg_services_free(services);
}

static tpeg_status stop_at_a_message(void *context, const tpeg_unit *unit)
{
    ++*(int *)context;
    return tpeg_get(tpeg_first(tpeg_get(unit->frame, "componentFrames")), "messages") ? TPEG_STOPPED
                                                                                      : TPEG_OK;
}

static void a_stop_lasts_until_a_reset_which_keeps_only_assumptions(void **state)
{
    model_bench *bench = *state;
    int units = 0;
    tpeg_decoder *decoder = tpeg_decoder_new(NULL, bench->registry, stop_at_a_message, &units);
    add_frame(bench, 0, SNI, NULL);
    size_t rest = add_frame(bench, 0, NULL, PARKING("07"));
    add_frame(bench, 0, NULL, PARKING("08"));
    for (int i = 0; i < 2; i++)
        assert_int_equal(tpeg_decoder_push(decoder, bench->out.bytes, bench->out.size),
                         TPEG_STOPPED);
    assert_int_equal(tpeg_decoder_finish(decoder), TPEG_STOPPED);
    assert_int_equal(units, 2);
    static const char *const assumed[] = {"mmc", "pki"}; /* a toolkit is no application */
    for (size_t i = 0; i < COUNT(assumed); i++) {
        tpeg_decoder_assume(decoder, SCID, tpeg_find_model(bench->registry, assumed[i]));
        tpeg_decoder_reset(decoder);
        tpeg_decoder_push(decoder, bench->out.bytes + rest, bench->out.size - rest);
        assert_int_equal(tpeg_decoder_finish(decoder), i ? TPEG_STOPPED : TPEG_OK);
    }
    tpeg_decoder_free(decoder);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        BENCH_TEST(padding_is_silent_and_garbage_costs_no_frame),
        BENCH_TEST(a_long_gap_comes_in_pieces),
        BENCH_TEST(each_crc_guards_its_own_unit),
        BENCH_TEST(a_frame_that_is_cut_short_gives_way_to_the_next),
        BENCH_TEST(a_directory_must_fill_its_frame_and_pass_its_crc),
        BENCH_TEST(what_cannot_be_read_is_kept_and_named),
        BENCH_TEST(text_is_checked_in_the_table_of_its_own_frame),
        BENCH_TEST(a_compressed_multiplex_must_be_one_whole_zlib_stream),
        BENCH_TEST(a_bomb_stops_at_a_stated_limit),
        BENCH_TEST(a_built_frame_has_the_bytes_of_clause_7),
        BENCH_TEST(an_edited_multiplex_is_compressed_anew),
        BENCH_TEST(a_frame_past_its_largest_size_is_refused),
        BENCH_TEST(past_the_limit_the_oldest_service_is_forgotten),
        BENCH_TEST(a_stop_lasts_until_a_reset_which_keeps_only_assumptions),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
