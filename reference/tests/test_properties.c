/* What holds for every input, tried on seeded random ones. */
#include "stream_bench.h"

#include <string.h>

enum { SEEDS_PER_TYPE = 30, STREAMS = 1500 };

static const char *const applications[] = {"pti", "pki", "tec", "tfp", "eaw"};

static size_t below(tpeg_random *random, size_t bound)
{
    return (size_t)tpeg_random_below(random, bound);
}

static void check_value(model_bench *bench, const tpeg_type *type, uint64_t seed)
{
    tpeg_random random = {seed};
    tpeg_fill fill = seed < TPEG_FILL_RANDOM ? (tpeg_fill)seed : TPEG_FILL_RANDOM;
    tpeg_arena_reset(&bench->arena);
    bench->out.size = bench->diagnostics.count = 0;
    const tpeg_node *value = tpeg_sample(&bench->arena, type->value, fill, &random);
    tpeg_error error = {0};
    if (tpeg_encode(value, &bench->out, NULL, &error) != TPEG_OK)
        fail_msg("%s, seed %d: %s", type->name, (int)seed, error.message);
    tpeg_reader reader = written(&bench->out);
    tpeg_node *back = NULL;
    tpeg_decode(&bench->arena, type->value, &reader, &back, &bench->diagnostics);
    if (bench->diagnostics.count > 0)
        fail_msg("%s, seed %d: %s", type->name, (int)seed,
                 tpeg_describe_code(bench->diagnostics.items[0].code)->text);
    if (!tpeg_same_content(value, back) || tpeg_left(&reader) > 0)
        fail_msg("%s, seed %d: another value came back", type->name, (int)seed);
}

static void a_value_of_any_type_comes_back_from_its_bytes(void **state)
{
    model_bench *bench = *state;
    size_t types = 0;
    for (size_t i = 0; i < tpeg_registry_count(bench->registry); i++) {
        const tpeg_model *model = tpeg_registry_at(bench->registry, i);
        for (size_t j = 0; j < model->type_count; j++) {
            if (model->types[j]->is_abstract || model->types[j]->kind > TPEG_CHOICE)
                continue;
            types++;
            for (size_t k = 0; k < model->types[j]->field_count; k++)
                assert_in_range(model->types[j]->fields[k].serial, 1,
                                tpeg_registry_field_count(bench->registry));
            for (uint64_t seed = 0; seed < SEEDS_PER_TYPE; seed++)
                check_value(bench, model->types[j], seed);
        }
    }
    assert_true(types > 200);
}

/* Changes, inserts or removes a byte, or cuts the bytes short. */
static void mutate(tpeg_writer *bytes, tpeg_random *random)
{
    static const uint8_t telling[] = {0x00, 0x01, 0x0F, 0x7F, 0x80, 0xFF};
    size_t kind = bytes->size > 0 ? below(random, 12) : 0;
    size_t at = below(random, bytes->size);
    if (kind < 2)
        *tpeg_write_room(bytes, at, 1) = telling[below(random, COUNT(telling))];
    else if (kind < 5)
        bytes->bytes[at] = telling[below(random, COUNT(telling))];
    else if (kind < 10)
        bytes->bytes[at] ^= (uint8_t)(1U << below(random, 8));
    else if (kind == 10)
        memmove(bytes->bytes + at, bytes->bytes + at + 1, --bytes->size - at);
    else
        bytes->size = at;
}

/* One time in `odds`, a few mutations. Never for odds of 0. */
static tpeg_reader shaken(tpeg_writer *bytes, tpeg_random *random, size_t odds)
{
    for (size_t left = odds && below(random, odds) == 0 ? 1 + below(random, 4) : 0; left > 0;
         left--)
        mutate(bytes, random);
    return written(bytes);
}

/* Adds a component frame of random content, damaged behind its CRCs. */
static void put_content(model_bench *bench, tpeg_writer *multiplex, const tpeg_model *model,
                        tpeg_random *random, size_t odds)
{
    tpeg_node *frame = tpeg_sample(&bench->arena, model->frame->value, TPEG_FILL_RANDOM, random);
    if (model->aid == 0) {
        static const uint8_t tables[] = {1, 7, 125, 126, 127};
        tpeg_detach(tpeg_get(frame, "gst1"));
        for (size_t i = 0; i < COUNT(applications); i++) {
            uint16_t aid = tpeg_find_model(bench->registry, applications[i])->aid;
            tpeg_add_route(&bench->arena, frame, (uint8_t)aid, aid);
        }
        tpeg_get(tpeg_get(frame, "gst1"), "characterTable")->number =
            tables[below(random, odds ? COUNT(tables) : 3)];
    }
    tpeg_writer whole = {0};
    tpeg_writer data = {0};
    assert_int_equal(tpeg_encode(frame, &whole, NULL, NULL), TPEG_OK);
    tpeg_write_bytes(&data, whole.bytes + TPEG_COMPONENT_HEADER,
                     whole.size - TPEG_COMPONENT_HEADER - 2);
    put_component(multiplex, (uint8_t)model->aid,
                  shaken(&data, random, model->aid ? odds : 3 * odds));
    tpeg_writer_free(&whole);
    tpeg_writer_free(&data);
}

/* Three frames in `bench->out`, damaged at each layer as often as `odds` says. */
static tpeg_reader make_stream(model_bench *bench, uint64_t seed, size_t odds)
{
    tpeg_random random = {seed};
    tpeg_arena_reset(&bench->arena);
    bench->out.size = 0;
    for (size_t frame = 0; frame < 3; frame++) {
        tpeg_writer multiplex = {0};
        if (frame == 0)
            put_content(bench, &multiplex, tpeg_find_model(bench->registry, "sni"), &random, odds);
        const char *name = applications[(seed + frame) % COUNT(applications)];
        put_content(bench, &multiplex, tpeg_find_model(bench->registry, name), &random, odds);
        put_service(&bench->out, below(&random, 6) ? 0 : TPEG_ZLIB,
                    shaken(&multiplex, &random, 8 * odds));
        tpeg_writer_free(&multiplex);
    }
    return shaken(&bench->out, &random, 3 * odds);
}

/* transcribe checks that the units encode to the stream. */
static uint64_t check_stream(const model_bench *bench, tpeg_reader stream, uint64_t seed)
{
    static const size_t chunks[] = {1, 7, 40, 500};
    transcript whole = transcribe(bench->registry, stream, 0);
    if (transcribe(bench->registry, stream, chunks[seed % COUNT(chunks)]).digest != whole.digest)
        fail_msg("seed %d: the chunks changed the result", (int)seed);
    return whole.codes;
}

static void a_made_up_stream_has_no_fault(void **state)
{
    for (uint64_t seed = 0; seed < STREAMS / 10; seed++)
        assert_int_equal(check_stream(*state, make_stream(*state, seed, 0), seed), 0);
}

static void a_damaged_stream_comes_back_whatever_the_chunks(void **state)
{
    static const tpeg_code wanted[] = {TPEG_D_GARBAGE,
                                       TPEG_D_HEADER_CRC,
                                       TPEG_D_FRAME_CUT,
                                       TPEG_D_INPUT_ENDS,
                                       TPEG_D_INFLATE,
                                       TPEG_D_COMPONENT_HEADER_CRC,
                                       TPEG_D_DATA_CRC,
                                       TPEG_D_COUNT,
                                       TPEG_D_LENGTH,
                                       TPEG_D_ATTRIBUTE,
                                       TPEG_D_UNKNOWN_COMPONENT,
                                       TPEG_D_EXTRA_ATTRIBUTES,
                                       TPEG_D_SPARE_BITS,
                                       TPEG_D_RANGE,
                                       TPEG_D_MISSING_COMPONENT,
                                       TPEG_D_SURPLUS_COMPONENT,
                                       TPEG_D_INVALID_TEXT,
                                       TPEG_D_NUL_IN_TEXT};
    uint64_t codes = 0;
    for (uint64_t seed = 0; seed < STREAMS; seed++)
        codes |= check_stream(*state, make_stream(*state, seed, 1), seed);
    for (size_t i = 0; i < COUNT(wanted); i++)
        if (!(codes >> wanted[i] & 1))
            fail_msg("the damage never reached %s", tpeg_describe_code(wanted[i])->name);
}

/* Noise, sync words and sound headers whose lengths run over each other. */
static void arbitrary_bytes_come_back_whatever_the_chunks(void **state)
{
    model_bench *bench = *state;
    for (uint64_t seed = 0; seed < STREAMS; seed++) {
        tpeg_random random = {seed};
        bench->out.size = 0;
        for (size_t pieces = below(&random, 8); pieces > 0; pieces--) {
            uint8_t noise[60];
            for (size_t i = 0; i < sizeof noise; i++)
                noise[i] = (uint8_t)(below(&random, 3) ? tpeg_random_next(&random) : 0);
            tpeg_reader some = tpeg_reader_of(noise, below(&random, sizeof noise));
            size_t kind = below(&random, 5);
            if (kind < 3)
                put_frame(&bench->out, (uint8_t)kind, some);
            else if (kind == 3)
                tpeg_write_bytes(&bench->out, some.at, tpeg_left(&some));
            else
                tpeg_write_uint(&bench->out, TPEG_SYNC_WORD, 2);
            bench->out.size -=
                below(&random, 2) ? 0 : below(&random, tpeg_left(&some) % (bench->out.size + 1));
        }
        check_stream(bench, written(&bench->out), seed);
    }
}

static tpeg_status decode_and_encode(const model_bench *bench, const tpeg_allocator *allocator)
{
    tpeg_arena arena = {.allocator = allocator};
    tpeg_writer out = {.allocator = allocator};
    tpeg_spans spans = {.allocator = allocator};
    tpeg_error error = {0};
    tpeg_node *frame = NULL;
    tpeg_status status =
        tpeg_decode_stream(&arena, bench->registry, bench->out.bytes, bench->out.size, &frame);
    for (; frame && status == TPEG_OK; frame = frame->next)
        status = tpeg_encode(frame, &out, &spans, &error);
    if (status == TPEG_OK) {
        assert_int_equal(out.size, bench->out.size);
        assert_memory_equal(out.bytes, bench->out.bytes, out.size);
    }
    tpeg_spans_free(&spans);
    tpeg_writer_free(&out);
    tpeg_arena_free(&arena);
    return status;
}

/* Makes up a compressed frame, encodes it, and decodes its messages without the frame. */
static tpeg_status build_and_decode(const model_bench *bench, const tpeg_allocator *allocator)
{
    const tpeg_model *pki = tpeg_find_model(bench->registry, "pki");
    tpeg_arena arena = {.allocator = allocator};
    tpeg_writer out = {.allocator = allocator};
    tpeg_diagnostics found = {.allocator = allocator};
    tpeg_random random = {bench->out.size};
    tpeg_node *frame = tpeg_service_frame_new(&arena, 1);
    tpeg_node *sni =
        tpeg_add_component_frame(&arena, frame, tpeg_find_model(bench->registry, "sni"), 0);
    tpeg_node *message =
        tpeg_add_route(&arena, sni, 1, pki->aid)
            ? tpeg_add_sample(&arena, tpeg_add_component_frame(&arena, frame, pki, 1),
                              tpeg_find_field(pki->frame, "messages"), TPEG_FILL_RANDOM, &random)
            : NULL;
    tpeg_status status = tpeg_encode(message, &out, NULL, NULL);
    if (status == TPEG_OK) {
        tpeg_node *bare = NULL;
        status = tpeg_decode_messages(&arena, pki, 1, out.bytes, out.size - 1, &bare, &found);
    }
    if (status == TPEG_OK) {
        tpeg_get(frame, "encryptionIndicator")->number = TPEG_ZLIB;
        status = tpeg_encode(frame, &out, NULL, NULL);
    }
    tpeg_diagnostics_free(&found);
    tpeg_writer_free(&out);
    tpeg_arena_free(&arena);
    return status;
}

static void fail_each_allocation(const model_bench *bench,
                                 tpeg_status (*job)(const model_bench *, const tpeg_allocator *))
{
    tpeg_status status = TPEG_NO_MEMORY;
    for (long allowed = 0; status == TPEG_NO_MEMORY; allowed++) {
        budget memory = {.allowed = allowed};
        status = job(bench, &(tpeg_allocator){resize_within, &memory});
        assert_int_equal(status, memory.allowed < 0 ? TPEG_NO_MEMORY : TPEG_OK);
        assert_int_equal(memory.live, 0);
    }
}

static void each_failed_allocation_is_returned_and_leaks_nothing(void **state)
{
    for (uint64_t seed = 0; seed < 30; seed++) {
        make_stream(*state, seed, seed % 2);
        fail_each_allocation(*state, decode_and_encode);
        fail_each_allocation(*state, build_and_decode);
    }
}

static tpeg_status sample_copy_and_decode(model_bench *bench, tpeg_arena *arena)
{
    const tpeg_field *field = tpeg_find_type(bench->registry, "m.C")->value;
    tpeg_random random = {3};
    tpeg_node *value = tpeg_copy(arena, tpeg_sample(arena, field, TPEG_FILL_RANDOM, &random));
    bench->out.size = 0;
    tpeg_status status = tpeg_encode(value, &bench->out, NULL, NULL);
    tpeg_reader reader = written(&bench->out);
    return status == TPEG_OK ? tpeg_decode(arena, field, &reader, &value, NULL) : status;
}

/* An arena seldom asks its allocator, so this one is left less and less short of room. */
static void an_arena_may_run_out_at_any_node(void **state)
{
    enum { BLOCK = 100000 };
    model_bench *bench = *state;
    bench_load(bench, MODEL_M "import pki\nimport sni\ncomponent 9 C {\n f Float\n"
                              " line sni.SameServiceLine+\n parking pki.ParkingMessage\n}\n");
    budget memory = {.allowed = -1};
    tpeg_allocator allocator = {resize_within, &memory};
    tpeg_arena arena = {.allocator = &allocator};
    assert_non_null(tpeg_arena_alloc(&arena, BLOCK));
    tpeg_status status = TPEG_NO_MEMORY;
    size_t room = 0;
    for (; status == TPEG_NO_MEMORY; room += 24) {
        tpeg_arena_reset(&arena);
        assert_non_null(tpeg_arena_alloc(&arena, BLOCK - room));
        memory.allowed = 0;
        status = sample_copy_and_decode(bench, &arena);
        assert_int_equal(status, memory.allowed < 0 ? TPEG_NO_MEMORY : TPEG_OK);
    }
    assert_true(room > 1000);
    tpeg_arena_free(&arena);
    assert_int_equal(memory.live, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        BENCH_TEST(a_value_of_any_type_comes_back_from_its_bytes),
        BENCH_TEST(a_made_up_stream_has_no_fault),
        BENCH_TEST(a_damaged_stream_comes_back_whatever_the_chunks),
        BENCH_TEST(arbitrary_bytes_come_back_whatever_the_chunks),
        BENCH_TEST(each_failed_allocation_is_returned_and_leaks_nothing),
        BENCH_TEST(an_arena_may_run_out_at_any_node),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
