/* Building, comparing and encoding trees, and making them up. */
#include "stream_bench.h"

#include <string.h>

#define MODEL                                                                                      \
    MODEL_M "component 1 Top {\n n IntUnTi\n on Boolean\n list IntUnTi*\n bits Boolean*\n"         \
            " name ShortString?\n a A* unordered\n b B? unordered\n}\n"                            \
            "component 2 A {\n n IntSiTi\n}\ncomponent 3 B {\n}\n"

static const tpeg_field *field_of(const tpeg_node *node, const char *name)
{
    return tpeg_find_field(tpeg_type_of(node), name);
}

static tpeg_node *new_node(model_bench *bench, const char *type)
{
    return tpeg_node_new(&bench->arena, tpeg_find_type(bench->registry, type)->value);
}

static tpeg_node *new_top(model_bench *bench)
{
    bench_load(bench, MODEL);
    tpeg_node *top = new_node(bench, "m.Top");
    tpeg_add_number(&bench->arena, top, field_of(top, "n"), 9);
    return top;
}

static void expect_encoding(model_bench *bench, const tpeg_node *node, const char *hex)
{
    bench->out.size = 0;
    assert_int_equal(tpeg_encode(node, &bench->out, NULL, NULL), TPEG_OK);
    expect_bytes(bench, &bench->out, hex);
}

static void expect_refusal(model_bench *bench, const tpeg_node *node, const char *cause)
{
    tpeg_error error = {0};
    tpeg_spans spans = {0};
    bench->out.size = 0;
    tpeg_write_uint(&bench->out, 0xAB, 1);
    assert_int_equal(tpeg_encode(node, &bench->out, NULL, NULL), TPEG_INVALID);
    assert_int_equal(tpeg_encode(node, &bench->out, &spans, &error), TPEG_INVALID);
    assert_string_equal(error.message, cause);
    assert_int_equal(spans.count, 0);
    expect_bytes(bench, &bench->out, "AB");
    tpeg_spans_free(&spans);
}

static void a_built_tree_gets_its_lengths_counts_and_selector(void **state)
{
    model_bench *bench = *state;
    tpeg_arena *arena = &bench->arena;
    tpeg_node *top = new_top(bench);
    tpeg_node *a = tpeg_add(arena, top, field_of(top, "a"));
    tpeg_add_number(arena, a, field_of(a, "n"), -2);
    tpeg_add_bytes(arena, top, field_of(top, "name"), "hi", 2);
    tpeg_node *flag = tpeg_add_number(arena, top, field_of(top, "on"), 1);
    expect_encoding(bench, top, "01 0A 05 09 48 02 68 69 02 02 01 FE");
    flag->number = 0;
    tpeg_detach(a);
    tpeg_detach(a);
    tpeg_detach(NULL);
    expect_encoding(bench, top, "01 06 05 09 08 02 68 69");
    tpeg_add_bytes(arena, top, field_of(top, "b"), "\x03\x7F", 2); /* raw, and so as it is */
    expect_encoding(bench, top, "01 08 05 09 08 02 68 69 03 7F");
}

static void building_and_looking_up_pass_a_null_on(void **state)
{
    model_bench *bench = *state;
    tpeg_arena *arena = &bench->arena;
    tpeg_node *top = new_top(bench);
    assert_null(tpeg_add_number(arena, NULL, field_of(top, "n"), 1));
    assert_null(tpeg_add_bytes(arena, top, field_of(top, "absent"), "", 0));
    assert_null(tpeg_set_booleans(arena, NULL, NULL, 0));
    assert_null(tpeg_copy(arena, NULL));
    assert_null(tpeg_add_sample(arena, NULL, field_of(top, "n"), TPEG_FILL_LEAST, NULL));
    assert_null(tpeg_add_sample(arena, top, NULL, TPEG_FILL_LEAST, NULL));
    assert_null(tpeg_add_route(arena, NULL, 1, 3));
    assert_null(tpeg_add_component_frame(arena, top, NULL, 1));
    assert_null(tpeg_add_component_frame(arena, top, tpeg_find_model(bench->registry, "mmc"), 1));
    assert_int_equal(tpeg_get_number(tpeg_get(top, "b"), "n", -1), -1);
    tpeg_add_bytes(arena, top, field_of(top, "name"), "hi", 2);
    assert_int_equal(tpeg_get_number(top, "name", -1), -1);
    assert_int_equal(tpeg_encode(NULL, &bench->out, NULL, NULL), TPEG_NO_MEMORY);
}

static void a_refusal_names_the_path_and_the_cause(void **state)
{
    model_bench *bench = *state;
    tpeg_arena *arena = &bench->arena;
    tpeg_node *top = new_top(bench);
    tpeg_node *first = tpeg_add(arena, top, field_of(top, "a"));
    expect_refusal(bench, top, "a[0]: n is missing");
    tpeg_add_number(arena, first, field_of(first, "n"), -128);
    tpeg_node *second = tpeg_copy(arena, first);
    tpeg_append(top, second);
    second->child->number = 128;
    expect_refusal(bench, top, "a[1].n: 128 does not fit IntSiTi, which holds -128 to 127");
    second->child->number = 127;
    tpeg_add_bytes(arena, top, field_of(top, "name"), tpeg_arena_alloc(arena, 256), 256);
    expect_refusal(bench, top, "name: 256 bytes do not fit its length field, which holds 255");
    expect_refusal(bench, new_node(bench, "sni.Bearer"), "Bearer is abstract");
}

static void a_count_a_wildcard_or_a_choice_that_cannot_be_sent_is_refused(void **state)
{
    model_bench *bench = *state;
    tpeg_arena *arena = &bench->arena;
    tpeg_node *time = new_node(bench, "sni.MaskedTime");
    tpeg_add_number(arena, time, field_of(time, "year"), 0);
    expect_refusal(bench, time, "year: 1999 does not fit IntUnTi, which holds 2000 to 2254");
    tpeg_node *line =
        tpeg_copy(arena, bench_decode(bench, "sni.SameServiceLine", "05 00 00 01 02"));
    tpeg_add(arena, line, field_of(line, "bearer"));
    expect_refusal(bench, line, "bearer: exactly one kind of Bearer is needed");
    tpeg_node *frame = tpeg_node_new(arena, &tpeg_frame);
    tpeg_add_number(arena, frame, &tpeg_frame_fields[TPEG_F_FRAME_TYPE], 0);
    expect_refusal(bench, frame, "a frame needs exactly one of services, componentFrames and data");
    tpeg_node *list = tpeg_add(arena, frame, &tpeg_frame_fields[TPEG_F_SERVICES]);
    for (int i = 0; i < 256; i++)
        tpeg_add_number(arena, list, tpeg_type_of(list)->item, i);
    expect_refusal(bench, frame, "services: 256 entries do not fit a count of 8 bits");
}

static void spans_move_when_a_length_grows_to_two_bytes(void **state)
{
    static const size_t expected[][3] = {{0, 1, TPEG_SPAN_ID},          {1, 2, TPEG_SPAN_LENGTH},
                                         {3, 2, TPEG_SPAN_ATTR_LENGTH}, {5, 1, TPEG_SPAN_VALUE},
                                         {6, 1, TPEG_SPAN_SELECTOR},    {7, 1, TPEG_SPAN_LENGTH},
                                         {8, 125, TPEG_SPAN_VALUE}};
    model_bench *bench = *state;
    tpeg_node *top = new_top(bench);
    tpeg_add_bytes(&bench->arena, top, field_of(top, "name"), tpeg_arena_alloc(&bench->arena, 125),
                   125);
    tpeg_spans spans = {0};
    assert_int_equal(tpeg_encode(top, &bench->out, &spans, NULL), TPEG_OK);
    assert_memory_equal(bench->out.bytes, "\x01\x81\x02\x81\x00\x09\x08\x7D", 8);
    assert_int_equal(spans.count, COUNT(expected));
    for (size_t i = 0; i < spans.count; i++) {
        const size_t found[] = {spans.items[i].offset, spans.items[i].size, spans.items[i].role};
        assert_memory_equal(found, expected[i], sizeof found);
    }
    tpeg_spans_free(&spans);
}

static void content_is_compared_without_wire_details(void **state)
{
    static const struct {
        const char *a, *b;
        bool same;
    } rows[] = {
        {"01 03 02 09 00", "01 80 08 04 09 81 00 EE 63 01 00", true}, /* every kind of detail */
        {"01 03 02 09 00", "01 06 05 09 30 00 00 00", true},          /* empty lists */
        {"01 0A 02 09 00 02 02 01 05 03 01 00", "01 0A 02 09 00 03 01 00 02 02 01 05", true},
        {"01 05 04 09 10 01 40", "01 06 05 09 10 01 C1 00", true}, /* bits past the count */
        {"01 05 04 09 10 01 40", "01 05 04 09 10 02 40", false},
        {"01 05 04 09 10 01 40", "01 05 04 09 10 01 00", false},
        {"01 03 02 09 00", "01 03 02 08 00", false},
        {"01 03 02 09 00", "01 03 02 09 40", false},
        {"01 06 05 09 20 02 01 02", "01 06 05 09 20 02 02 01", false},
        {"01 05 04 09 08 01 61", "01 05 04 09 08 01 62", false},
        {"01 05 04 09 08 01 61", "01 04 03 09 08 00", false},
    };
    model_bench *bench = *state;
    const tpeg_node *top = new_top(bench);
    for (size_t i = 0; i < COUNT(rows); i++) {
        const tpeg_node *a = bench_decode(bench, "m.Top", rows[i].a);
        const tpeg_node *b = bench_decode(bench, "m.Top", rows[i].b);
        if (tpeg_same_content(a, b) != rows[i].same || tpeg_same_content(b, a) != rows[i].same)
            fail_msg("%s against %s", rows[i].a, rows[i].b);
    }
    assert_true(tpeg_same_content(NULL, NULL));
    assert_false(tpeg_same_content(top, NULL));
    assert_false(tpeg_same_content(top, top->child));
}

static void a_copy_shares_nothing_with_its_source(void **state)
{
    model_bench *bench = *state;
    new_top(bench);
    const char *hex = "01 0B 06 09 08 02 68 69 EE 63 02 00 07";
    const tpeg_node *source = bench_decode(bench, "m.Top", hex);
    tpeg_arena other = {0};
    const tpeg_node *copy = tpeg_copy(&other, source);
    tpeg_arena_free(&bench->arena);
    expect_outline(copy, "{n:9 name:'hi' _extra:EE _unknown:63020007}");
    expect_encoding(bench, copy, hex);
    tpeg_arena_free(&other);
}

static void a_path_is_cut_to_fit(void **state)
{
    model_bench *bench = *state;
    new_top(bench);
    const tpeg_node *top = bench_decode(bench, "m.Top", "01 06 05 09 20 02 01 02");
    const char whole[] = "list[1]";
    for (size_t size = 0; size <= sizeof whole; size++) {
        char path[16];
        memset(path, '#', sizeof path);
        tpeg_path(tpeg_get(top, "list")->child->next, path, size);
        assert_true(size == 0 || (strncmp(path, whole, size - 1) == 0 && path[size - 1] == '\0'));
        assert_int_equal(path[size], '#');
    }
}

static void a_value_that_cannot_be_decoded_gives_no_tree(void **state)
{
    model_bench *bench = *state;
    const tpeg_field *field = new_top(bench)->field;
    tpeg_node *node = NULL;
    tpeg_reader reader = bench_bytes(bench, "01 09 02 09");
    assert_int_equal(tpeg_decode(&bench->arena, field, &reader, &node, &bench->diagnostics),
                     TPEG_MALFORMED);
    assert_null(node);
    assert_int_equal(bench->diagnostics.items[0].code, TPEG_D_LENGTH);
    assert_true(tpeg_diagnostics_reach(&bench->diagnostics, TPEG_DAMAGE));
    bench_decode(bench, "m.Top", "01 04 03 09 00 EE");
    assert_true(tpeg_diagnostics_reach(&bench->diagnostics, TPEG_NOTE));
    assert_false(tpeg_diagnostics_reach(&bench->diagnostics, TPEG_VIOLATION));
    reader = tpeg_reader_of(NULL, 0);
    assert_int_equal(tpeg_decode(&bench->arena, field, &reader, &node, NULL), TPEG_MALFORMED);
    assert_int_equal(tpeg_decode(&bench->arena, &tpeg_frame, &reader, &node, NULL), TPEG_INVALID);
    assert_int_equal(tpeg_decode_messages(&bench->arena, tpeg_find_model(bench->registry, "mmc"), 1,
                                          NULL, 0, &node, NULL),
                     TPEG_INVALID);
    reader = bench_bytes(bench, "01 06 05 09 10 88 01 00"); /* 1,025 Booleans */
    assert_int_equal(tpeg_decode(&bench->arena, field, &reader, &node, NULL), TPEG_LIMIT);
}

static void a_list_may_have_a_count_of_two_bytes(void **state)
{
    bench_load(*state, MODEL_M "structure S {\n list IntUnTi* count IntUnLi\n}\n");
    bench_expect(*state, "m.S", "00 02 07 08", "{list:[7 8]}");
}

static void nesting_is_decoded_up_to_its_limit(void **state)
{
    model_bench *bench = *state;
    bench_load(bench, MODEL_M "component 1 C {\n inner C?\n}\nstructure S {\n inner S?\n}\n");
    const tpeg_field *field = tpeg_find_type(bench->registry, "m.C")->value;
    tpeg_node *node = NULL;
    for (int depth = 1; depth <= TPEG_MAX_NESTING + 1; depth++) {
        uint32_t length = (uint32_t)bench->out.size + 1;
        tpeg_write_room(&bench->out, 0, 4);
        tpeg_patch_uint(&bench->out, 0, 0x01800000 | length >> 7 << 16 | (length & 0x7F) << 8, 4);
        tpeg_reader reader = written(&bench->out);
        assert_int_equal(tpeg_decode(&bench->arena, field, &reader, &node, &bench->diagnostics),
                         TPEG_OK);
        assert_int_equal(bench->diagnostics.count, depth > TPEG_MAX_NESTING);
    }
    assert_int_equal(bench->diagnostics.items[0].code, TPEG_D_NESTING_LIMIT);
    tpeg_reader endless =
        tpeg_reader_of(memset(tpeg_arena_alloc(&bench->arena, 60000), 0x40, 60000), 60000);
    assert_int_equal(tpeg_decode(&bench->arena, tpeg_find_type(bench->registry, "m.S")->value,
                                 &endless, &node, NULL),
                     TPEG_LIMIT);
}

/* The first outputs of SplitMix64 from the seed 0. Every generated case rests on them. */
static void the_generator_is_the_same_on_every_machine(void **state)
{
    (void)state;
    tpeg_random random = {0};
    assert_int_equal(tpeg_random_next(&random), UINT64_C(0xE220A8397B1DCDAF));
    assert_int_equal(tpeg_random_next(&random), UINT64_C(0x6E789E6AA1B965F4));
    assert_int_equal(tpeg_random_below(&random, 0), 0);
}

static void expect_keys(const tpeg_node *node, const char *keys)
{
    for (const tpeg_node *child = node->child; child; child = child->next) {
        size_t size = strcspn(keys, " ");
        assert_int_equal(strlen(child->field->name), size);
        assert_memory_equal(child->field->name, keys, size);
        keys += size + (keys[size] == ' ');
    }
    assert_string_equal(keys, "");
}

static void a_sample_has_what_its_fill_asks_for_in_the_models_order(void **state)
{
    model_bench *bench = *state;
    tpeg_arena *arena = &bench->arena;
    tpeg_random random = {1};
    const tpeg_field *field = new_top(bench)->field;
    expect_keys(tpeg_sample(arena, field, TPEG_FILL_ATTRIBUTES, &random), "n on list bits name");
    tpeg_node *top = tpeg_sample(arena, field, TPEG_FILL_LEAST, &random);
    expect_keys(top, "n");
    static const char *const added[] = {"b", "a", "name", "b", "a", "n"};
    for (size_t i = 0; i < COUNT(added); i++)
        tpeg_add_sample(arena, top, field_of(top, added[i]), TPEG_FILL_LEAST, &random);
    expect_keys(top, "n name a a b");
    tpeg_node *time = new_node(bench, "TimeToolkit");
    tpeg_add_sample(arena, time, field_of(time, "stopTime"), TPEG_FILL_LEAST, &random);
    expect_keys(time, "startTime stopTime");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        BENCH_TEST(a_built_tree_gets_its_lengths_counts_and_selector),
        BENCH_TEST(building_and_looking_up_pass_a_null_on),
        BENCH_TEST(a_refusal_names_the_path_and_the_cause),
        BENCH_TEST(a_count_a_wildcard_or_a_choice_that_cannot_be_sent_is_refused),
        BENCH_TEST(spans_move_when_a_length_grows_to_two_bytes),
        BENCH_TEST(content_is_compared_without_wire_details),
        BENCH_TEST(a_copy_shares_nothing_with_its_source),
        BENCH_TEST(a_path_is_cut_to_fit),
        BENCH_TEST(a_value_that_cannot_be_decoded_gives_no_tree),
        BENCH_TEST(a_list_may_have_a_count_of_two_bytes),
        BENCH_TEST(nesting_is_decoded_up_to_its_limit),
        cmocka_unit_test(the_generator_is_the_same_on_every_machine),
        BENCH_TEST(a_sample_has_what_its_fill_asks_for_in_the_models_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
