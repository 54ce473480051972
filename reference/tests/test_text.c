/* The character tables of 18234-2 Annex A. Each character is from the table's own standard. */
#include "stream_bench.h"

#include <string.h>

#define REPLACEMENT "\xEF\xBF\xBD"

static unsigned expect_text(model_bench *bench, uint8_t table, const char *hex, const char *utf8,
                            size_t size)
{
    tpeg_text text = {0};
    tpeg_reader bytes = bench_bytes(bench, hex);
    unsigned flaws = 99;
    bench->out.size = 0;
    assert_int_equal(
        tpeg_text_decode(&text, table, bytes.at, tpeg_left(&bytes), &bench->out, &flaws), TPEG_OK);
    tpeg_text_free(&text);
    assert_int_equal(bench->out.size, size);
    assert_memory_equal(bench->out.bytes, utf8, size);
    return flaws;
}

static const struct {
    uint8_t table;
    const char *hex, *utf8;
} samples[] = {
    {1, "41 A4 D0 FF", "A¤Ðÿ"},
    {2, "41 A3 F8", "AŁř"},
    {3, "41 A1 F8", "AĦĝ"},
    {4, "41 A2 F1", "Aĸņ"},
    {5, "41 B6 EF", "AЖя"},
    {6, "41 C7", "A\u0627"},
    {7, "41 D9 E1", "AΩα"},
    {8, "41 E0", "A\u05D0"},
    {9, "41 D0 FD", "AĞı"},
    {10, "41 AF FF", "AŊĸ"},
    {13, "41 C0 FE", "AĄž"},
    {14, "41 D0 FE", "AŴŷ"},
    {15, "41 A4 BD", "A€œ"},
    {125, "41 C3 A9 E2 82 AC F0 9F 9A 8C", "Aé€🚌"},
    {126, "00 41 20 AC D8 3D DE 8C", "A€🚌"},
    {127, "00 00 00 41 00 01 F6 8C", "A🚌"},
    {126, "00 41", "A"},
    {126, "41 42", "\u4142"},
    {126, "FE FF 00 41", "\uFEFFA"},
    {2, "41 42", "AB"},
    {127, "", ""},
    /* 18234-3 9.2.1.2: an unknown table is table 1. */
    {0, "A4 D0", "¤Ð"},
    {11, "A4 D0", "¤Ð"},
    {12, "A4 D0", "¤Ð"},
    {16, "A4 D0", "¤Ð"},
    {255, "A4 D0", "¤Ð"},
};

static void each_table_goes_both_ways(void **state)
{
    model_bench *bench = *state;
    tpeg_text text = {0}; /* one for all, so that it must change converters */
    for (size_t i = 0; i < COUNT(samples); i++) {
        size_t size = strlen(samples[i].utf8);
        assert_int_equal(
            expect_text(bench, samples[i].table, samples[i].hex, samples[i].utf8, size), 0);
        bench->out.size = 0;
        assert_int_equal(
            tpeg_text_encode(&text, samples[i].table, samples[i].utf8, size, &bench->out), TPEG_OK);
        expect_bytes(bench, &bench->out, samples[i].hex);
    }
    tpeg_text_free(&text);
}

static void every_byte_that_a_table_defines_comes_back(void **state)
{
    /* The gaps in the upper halves of ISO 8859-3, -6, -7 and -8. */
    static const unsigned undefined[16] = {[3] = 7, [6] = 45, [7] = 3, [8] = 36};
    model_bench *bench = *state;
    tpeg_text text = {0};
    tpeg_writer back = {0};
    for (uint8_t table = 1; table <= 15; table++) {
        unsigned invalid = 0;
        for (unsigned code = 0; code <= UINT8_MAX; code++) {
            uint8_t byte = (uint8_t)code;
            unsigned flaws = 0;
            bench->out.size = back.size = 0;
            assert_int_equal(tpeg_text_decode(&text, table, &byte, 1, &bench->out, &flaws),
                             TPEG_OK);
            invalid += flaws == TPEG_TEXT_INVALID;
            if (flaws == TPEG_TEXT_INVALID)
                continue;
            tpeg_text_encode(&text, table, (const char *)bench->out.bytes, bench->out.size, &back);
            assert_true(back.size == 1 && back.bytes[0] == byte);
        }
        assert_int_equal(invalid, undefined[table]);
    }
    tpeg_writer_free(&back);
    tpeg_text_free(&text);
}

static void invalid_text_is_reported_and_the_rest_is_kept(void **state)
{
    static const struct {
        uint8_t table;
        const char *hex, *utf8;
    } rows[] = {
        {3, "41 A5 42", "A" REPLACEMENT "B"},
        {125, "41 FF 42", "A" REPLACEMENT "B"},
        {125, "41 C3", "A" REPLACEMENT},
        {125, "C0 AF", REPLACEMENT REPLACEMENT},                               /* overlong */
        {125, "ED A0 80", REPLACEMENT REPLACEMENT REPLACEMENT},                /* a surrogate */
        {125, "F4 90 80 80", REPLACEMENT REPLACEMENT REPLACEMENT REPLACEMENT}, /* past 10FFFF */
        {126, "D8 3D 00 42", REPLACEMENT "B"},
        {126, "00 41 00", "A" REPLACEMENT},
        {127, "00 11 00 00 00 00 00 42", REPLACEMENT "B"},
        {127, "00 00 D8 00", REPLACEMENT},
    };
    for (size_t i = 0; i < COUNT(rows); i++)
        assert_int_equal(
            expect_text(*state, rows[i].table, rows[i].hex, rows[i].utf8, strlen(rows[i].utf8)),
            TPEG_TEXT_INVALID);
}

static void a_nul_is_reported_and_ends_nothing(void **state)
{
    assert_int_equal(expect_text(*state, 1, "41 00 42", "A\0B", 3), TPEG_TEXT_NUL);
    assert_int_equal(expect_text(*state, 125, "41 00 42", "A\0B", 3), TPEG_TEXT_NUL);
    assert_int_equal(expect_text(*state, 126, "00 00 00 42", "\0B", 2), TPEG_TEXT_NUL);
    assert_int_equal(expect_text(*state, 125, "00 80", "\0" REPLACEMENT, 4),
                     TPEG_TEXT_NUL | TPEG_TEXT_INVALID);
}

static void a_character_that_the_table_lacks_is_refused_and_nothing_is_written(void **state)
{
    static const struct {
        uint8_t table;
        const char *utf8;
    } rows[] = {{1, "A€"},
                {15, "A¤"},
                {0, "Ł"},
                {125, "A\xFF"},
                {126, "A\xC3"},
                {1, "A\U000E0041"}, /* a tag character, which iconv would drop in silence */
                {125, "\xF4\x90\x80\x80"}};
    model_bench *bench = *state;
    tpeg_text text = {0};
    for (size_t i = 0; i < COUNT(rows); i++) {
        if (tpeg_text_encode(&text, rows[i].table, rows[i].utf8, strlen(rows[i].utf8),
                             &bench->out) != TPEG_INVALID)
            fail_msg("row %zu was encoded", i);
        assert_int_equal(bench->out.size, 0);
    }
    tpeg_text_free(&text);
}

static void long_text_is_converted_whole(void **state)
{
    enum { CHARACTERS = 3000 };
    model_bench *bench = *state;
    tpeg_text text = {0};
    tpeg_writer utf8 = {0};
    tpeg_writer back = {0};
    for (size_t i = 0; i < CHARACTERS; i++)
        tpeg_write_bytes(&utf8, "a🚌", 5);
    assert_int_equal(tpeg_text_encode(&text, 126, (const char *)utf8.bytes, utf8.size, &bench->out),
                     TPEG_OK);
    assert_int_equal(bench->out.size, 6 * CHARACTERS);
    assert_int_equal(tpeg_text_decode(&text, 126, bench->out.bytes, bench->out.size, &back, NULL),
                     TPEG_OK);
    assert_int_equal(back.size, utf8.size);
    assert_memory_equal(back.bytes, utf8.bytes, utf8.size);
    tpeg_writer_free(&utf8);
    tpeg_writer_free(&back);
    tpeg_text_free(&text);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        BENCH_TEST(each_table_goes_both_ways),
        BENCH_TEST(every_byte_that_a_table_defines_comes_back),
        BENCH_TEST(invalid_text_is_reported_and_the_rest_is_kept),
        BENCH_TEST(a_nul_is_reported_and_ends_nothing),
        BENCH_TEST(a_character_that_the_table_lacks_is_refused_and_nothing_is_written),
        BENCH_TEST(long_text_is_converted_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
