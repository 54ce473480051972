/* Memory, the reader, the writer and the CRC. */
#include "stream_bench.h"

#include <string.h>

static void an_arena_gives_zeroed_aligned_memory_and_reuses_it(void **state)
{
    (void)state;
    budget memory = {.allowed = -1};
    tpeg_allocator allocator = {resize_within, &memory};
    tpeg_arena arena = {.allocator = &allocator};
    for (int round = 0; round < 2; round++) {
        for (size_t size = 0; size < 50; size++) {
            uint8_t *block = tpeg_arena_alloc(&arena, size);
            assert_non_null(block);
            assert_int_equal((uintptr_t)block % 8, 0);
            for (size_t i = 0; i < size; i++)
                assert_int_equal(block[i]++, 0);
        }
        tpeg_arena_reset(&arena);
        memory.allowed = 0;
    }
    memory.allowed = -1;
    assert_non_null(tpeg_arena_alloc(&arena, 1000000));
    assert_int_equal(memory.live, 1); /* the spare block was too small, and is not hoarded */
    assert_string_equal(tpeg_arena_copy(&arena, "abc", 2), "ab");
    tpeg_arena_free(&arena);
    assert_int_equal(memory.live, 0);
}

static void a_size_that_would_wrap_around_is_refused(void **state)
{
    model_bench *bench = *state;
    assert_null(tpeg_arena_alloc(&bench->arena, SIZE_MAX));
    assert_null(tpeg_arena_copy(&bench->arena, "", SIZE_MAX));
    assert_null(tpeg_write_room(&bench->out, 0, SIZE_MAX));
    assert_int_equal(bench->out.status, TPEG_NO_MEMORY);
}

static void each_status_and_code_has_words_of_its_own(void **state)
{
    (void)state;
    for (tpeg_status a = TPEG_OK; a <= TPEG_STOPPED + 1; a++)
        for (tpeg_status b = TPEG_OK; b < a; b++)
            assert_string_not_equal(tpeg_status_text(a), tpeg_status_text(b));
    for (tpeg_code a = 0; a < TPEG_D_CODES; a++) {
        assert_non_null(tpeg_describe_code(a)->requirement);
        for (tpeg_code b = 0; b < a; b++)
            assert_string_not_equal(tpeg_describe_code(a)->name, tpeg_describe_code(b)->name);
    }
    assert_null(tpeg_describe_code(TPEG_D_CODES));
}

static void a_read_past_the_end_fails_for_good(void **state)
{
    tpeg_reader reader = bench_bytes(*state, "12 34 56 78 9A");
    assert_int_equal(tpeg_read_uint(&reader, 3), 0x123456);
    assert_false(reader.failed);
    assert_int_equal(tpeg_read_uint(&reader, 3), 0);
    assert_int_equal(tpeg_read_uint(&reader, 1), 0);
    assert_true(reader.failed);
    assert_true(tpeg_read_part(&reader, 0).failed);
}

/* The examples of 18234-7 A.4.1.2, and both sides of each change in size. */
static void multibyte_numbers_go_both_ways(void **state)
{
    static const struct {
        bool is_signed;
        int64_t value;
        const char *hex;
    } rows[] = {
        {false, 0, "00"},
        {false, 98, "62"},
        {false, 127, "7F"},
        {false, 128, "81 00"},
        {false, 167, "81 27"},
        {false, 16383, "FF 7F"},
        {false, 16384, "81 80 00"},
        {false, 1093567633, "84 89 BA 89 11"},
        {false, UINT32_MAX, "8F FF FF FF 7F"},
        {true, -1, "7F"},
        {true, 63, "3F"},
        {true, 64, "80 40"},
        {true, -64, "40"},
        {true, -65, "FF 3F"},
        {true, -2345, "ED 57"},
        {true, INT32_MAX, "87 FF FF FF 7F"},
        {true, INT32_MIN, "F8 80 80 80 00"},
    };
    model_bench *bench = *state;
    for (size_t i = 0; i < COUNT(rows); i++) {
        tpeg_reader reader = bench_bytes(bench, rows[i].hex);
        assert_int_equal(tpeg_multibyte_size(rows[i].value, rows[i].is_signed), tpeg_left(&reader));
        assert_int_equal(tpeg_read_multibyte(&reader, rows[i].is_signed), rows[i].value);
        assert_true(!reader.failed && tpeg_left(&reader) == 0);
        bench->out.size = 0;
        tpeg_write_multibyte(&bench->out, rows[i].value, rows[i].is_signed, 0);
        expect_bytes(bench, &bench->out, rows[i].hex);
    }
}

static void a_malformed_multibyte_number_fails_the_reader(void **state)
{
    static const char *const wrong[] = {"", "81", "80 80 80 80 80 00", "90 80 80 80 00",
                                        "F7 FF FF FF 7F"};
    for (size_t i = 0; i < 2 * COUNT(wrong); i++) {
        tpeg_reader reader = bench_bytes(*state, wrong[i / 2]);
        assert_int_equal(tpeg_read_multibyte(&reader, i % 2), 0);
        assert_true(reader.failed);
    }
}

static void a_width_pads_a_number_but_never_cuts_it(void **state)
{
    model_bench *bench = *state;
    tpeg_write_multibyte(&bench->out, 5, false, 3);
    tpeg_write_multibyte(&bench->out, -2, true, 2);
    tpeg_write_multibyte(&bench->out, 128, false, 1);
    tpeg_write_multibyte(&bench->out, 1, false, TPEG_MULTIBYTE_MAX + 1);
    expect_bytes(bench, &bench->out, "80 80 05 FF 7E 81 00 01");
}

/* 18234-7 A.4.1.3: bit 0 is 40 hex, and 80 hex announces another byte. */
static void a_bit_array_has_seven_bits_to_a_byte(void **state)
{
    model_bench *bench = *state;
    const bool bits[30] = {[0] = true, [6] = true, [15] = true};
    tpeg_write_bit_array(&bench->out, bits, COUNT(bits));
    tpeg_write_bit_array(&bench->out, bits, 0);
    expect_bytes(bench, &bench->out, "C1 80 20 00");
    tpeg_reader reader = written(&bench->out);
    tpeg_reader array = tpeg_read_bit_array(&reader);
    assert_int_equal(tpeg_left(&array), 3);
    for (size_t i = 0; i < COUNT(bits); i++)
        assert_int_equal(tpeg_bit_array_get(array.at, 3, i), bits[i]);
    reader = bench_bytes(bench, "C1 80");
    assert_true(tpeg_read_bit_array(&reader).failed);
}

static void a_writer_inserts_and_patches_only_within_its_bytes(void **state)
{
    model_bench *bench = *state;
    tpeg_write_uint(&bench->out, 0xAABBCC, 3);
    assert_non_null(tpeg_write_room(&bench->out, 1, 2));
    tpeg_patch_uint(&bench->out, 2, 0x11, 1);
    assert_null(tpeg_write_room(&bench->out, 6, 1));
    for (size_t offset = 4; offset < 8; offset++) {
        tpeg_patch_uint(&bench->out, offset, 0, 2);
        tpeg_patch_multibyte(&bench->out, offset, 0, 2);
    }
    expect_bytes(bench, &bench->out, "AA 00 11 BB CC");
}

static void a_writer_that_ran_out_of_memory_writes_no_more(void **state)
{
    (void)state;
    budget memory = {0};
    tpeg_allocator allocator = {resize_within, &memory};
    tpeg_writer out = {.allocator = &allocator};
    tpeg_write_uint(&out, 1, 1);
    tpeg_write_bytes(&out, "ab", 2);
    tpeg_write_multibyte(&out, 1, false, 0);
    assert_int_equal(out.status, TPEG_NO_MEMORY);
    assert_int_equal(out.size, 0);
}

static void the_crc_is_that_of_annex_c_for_every_size_and_split(void **state)
{
    (void)state;
    const uint8_t example[] = "2D111234010105ABCD123F0XXXX11069212491000320066";
    assert_int_equal(tpeg_crc(example, 47), 0x9723);
    assert_int_equal(crc_by_bits(example, 47), 0x9723);
    uint8_t bytes[1400]; /* past several of the blocks that long input is folded in */
    tpeg_random random = {1};
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = (uint8_t)tpeg_random_next(&random);
    for (size_t size = 0; size <= sizeof bytes; size++) {
        assert_int_equal(tpeg_crc(bytes, size), crc_by_bits(bytes, size));
        assert_int_equal(tpeg_crc_more(tpeg_crc(bytes, size), bytes + size, sizeof bytes - size),
                         crc_by_bits(bytes, sizeof bytes));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_arena_gives_zeroed_aligned_memory_and_reuses_it),
        BENCH_TEST(a_size_that_would_wrap_around_is_refused),
        cmocka_unit_test(each_status_and_code_has_words_of_its_own),
        BENCH_TEST(a_read_past_the_end_fails_for_good),
        BENCH_TEST(multibyte_numbers_go_both_ways),
        BENCH_TEST(a_malformed_multibyte_number_fails_the_reader),
        BENCH_TEST(a_width_pads_a_number_but_never_cuts_it),
        BENCH_TEST(a_bit_array_has_seven_bits_to_a_byte),
        BENCH_TEST(a_writer_inserts_and_patches_only_within_its_bytes),
        cmocka_unit_test(a_writer_that_ran_out_of_memory_writes_no_more),
        cmocka_unit_test(the_crc_is_that_of_annex_c_for_every_size_and_split),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
