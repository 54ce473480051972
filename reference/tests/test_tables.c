/* The code tables against what their standards print. */
#include "model_bench.h"

#include <stdio.h>
#include <string.h>

enum { DEFAULT_CODE = 255 };

static const tpeg_table *table_named(const model_bench *bench, const char *name)
{
    const tpeg_type *type = tpeg_find_type(bench->registry, name);
    assert_non_null(type);
    assert_non_null(type->table);
    return type->table;
}

/* Each code up to `last` has a word that no other has, and none follows it before 255. */
static const tpeg_table *expect_consecutive(const model_bench *bench, const char *format,
                                            size_t number, size_t last)
{
    char name[32];
    snprintf(name, sizeof name, format, number);
    const tpeg_table *table = table_named(bench, name);
    for (size_t code = 0; code < DEFAULT_CODE; code++)
        if ((table->words[code] != NULL) != (code <= last))
            fail_msg("%s should end at %zu, but see code %zu", name, last, code);
    for (size_t code = 1; code <= last; code++)
        for (size_t other = 0; other < code; other++)
            assert_string_not_equal(table->words[code], table->words[other]);
    return table;
}

/* 18234-7 8.3: the fallback is a word for the client, and never has a code. */
static void pki_tables_are_consecutive_and_fall_back_on_undecodable(void **state)
{
    static const size_t last[] = {21, 18, 25, 11, 9, 15, 4, 5, 6, 4, 10,
                                  6,  11, 13, 6,  6, 7,  3, 4, 6, 7, 13};
    for (size_t i = 0; i < sizeof last / sizeof *last; i++) {
        const tpeg_table *table = expect_consecutive(*state, "pki_tables.pki%03zu", i + 1, last[i]);
        assert_string_equal(table->words[0], "unknown");
        assert_null(table->words[DEFAULT_CODE]);
        assert_memory_equal(table->fallback, "undecodable ", strlen("undecodable "));
    }
}

/* 18234-5 8.9.6. */
static void pti_tables_are_consecutive_and_fall_back_on_code_255(void **state)
{
    static const size_t last[] = {18, 17, 9, 4,  16, 6,  21, 14, 7, 2, 7,  5, 19, 3, 16, 2, 6,
                                  4,  26, 6, 22, 19, 26, 8,  10, 6, 4, 10, 0, 7,  6, 1,  6, 20};
    for (size_t i = 0; i < sizeof last / sizeof *last; i++) {
        const tpeg_table *table = expect_consecutive(*state, "pti_tables.pti%02zu", i + 1, last[i]);
        assert_non_null(table->words[DEFAULT_CODE]);
        assert_string_equal(table->fallback, table->words[DEFAULT_CODE]);
    }
}

/* 18234-7 A.4.4. */
static void general_tables_are_consecutive(void **state)
{
    static const size_t last[][2] = {{1, 186}, {2, 10}, {3, 172}, {5, 244}, {6, 8}, {7, 3}};
    for (size_t i = 0; i < sizeof last / sizeof *last; i++)
        expect_consecutive(*state, "typ%03zu", last[i][0], last[i][1]);
}

static void rows_that_the_scan_garbles_have_their_codes(void **state)
{
    static const struct {
        const char *table;
        size_t code;
        const char *word;
    } rows[] = {
        {"typ001", 8, "Arabic"},      {"typ001", 71, "Ido"},
        {"typ001", 72, "Icelandic"},  {"typ001", 73, "Italian"},
        {"typ001", 171, "Tahitian"},  {"typ002", 8, "national holiday"},
        {"typ003", 17, "BMD"},        {"typ003", 70, "JEP"},
        {"typ003", 112, "OMR"},       {"typ003", 152, "UGX"},
        {"typ003", 255, "undefined"}, {"typ005", 191, "Sao Tome and Principe"},
        {"typ006", 8, "north-west"},  {"pki_tables.pki011", 8, "café"},
    };
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++)
        assert_string_equal(table_named(*state, rows[i].table)->words[rows[i].code], rows[i].word);
}

static const char *word_of(model_bench *bench, const char *type, const char *hex, const char *key)
{
    return tpeg_word(tpeg_get(bench_decode(bench, type, hex), key));
}

static void an_unassigned_code_is_kept_and_shown_with_the_fallback(void **state)
{
    bench_expect_noting(*state, "pki.Advice", "18 02 01 63", "{adviceText:99}",
                        TPEG_D_UNASSIGNED_CODE);
    assert_string_equal(word_of(*state, "pki.Advice", "18 02 01 63", "adviceText"),
                        "undecodable advice");
    assert_string_equal(word_of(*state, "pti.BookingStatus", "04 00 01 63", "bookingStatus"),
                        "undefined booking information");
}

static void one_code_chooses_the_table_of_another(void **state)
{
    const char *mode = "pti.TransportMode";
    assert_string_equal(word_of(*state, mode, "A0 00 02 01 05", "transportSubmode"),
                        "sleeper rail service");
    assert_string_equal(word_of(*state, mode, "A0 00 02 07 05", "transportSubmode"),
                        "night bus service");
    assert_string_equal(word_of(*state, "pti.EventReason", "06 00 02 04 01", "eventReasonSubtype"),
                        "fog");
    /* As TISA's listings name them. */
    assert_string_equal(word_of(*state, "tec.DirectCause", "04 05 04 05 03 20 01", "subCause"),
                        "flooding");
    assert_string_equal(word_of(*state, "eaw.EawEventType", "08 40 04", "subEvent"), "forest fire");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        BENCH_TEST(pki_tables_are_consecutive_and_fall_back_on_undecodable),
        BENCH_TEST(pti_tables_are_consecutive_and_fall_back_on_code_255),
        BENCH_TEST(general_tables_are_consecutive),
        BENCH_TEST(rows_that_the_scan_garbles_have_their_codes),
        BENCH_TEST(an_unassigned_code_is_kept_and_shown_with_the_fallback),
        BENCH_TEST(one_code_chooses_the_table_of_another),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
