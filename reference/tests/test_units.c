/* Times, magnitudes, service ids, and the schedules and frequencies of the SNI. */
#include "model_bench.h"

#include <string.h>
#include <time.h>

enum { SUNDAY = 0x01, MONDAY = 0x02, TUESDAY = 0x04, SATURDAY = 0x40, DAY = 86400 };

static uint32_t at(const char *text)
{
    uint32_t seconds = 0;
    assert_true(tpeg_time_parse(text, &seconds));
    return seconds;
}

static void the_times_of_table_d1_go_both_ways(void **state)
{
    static const struct {
        uint32_t seconds;
        const char *text;
    } rows[] = {{0, "1970-01-01T00:00:00Z"},          {1500, "1970-01-01T00:25:00Z"},
                {2429884, "1970-01-29T02:58:04Z"},    {68179407, "1972-02-29T02:43:27Z"},
                {946684800, "2000-01-01T00:00:00Z"},  {951788609, "2000-02-29T01:43:29Z"},
                {970315500, "2000-09-30T12:05:00Z"},  {1102118400, "2004-12-04T00:00:00Z"},
                {2147483646, "2038-01-19T03:14:06Z"}, {2147483648, "2038-01-19T03:14:08Z"},
                {4107580093, "2100-03-01T10:28:13Z"}, {4294967295, "2106-02-07T06:28:15Z"}};
    (void)state;
    for (size_t i = 0; i < COUNT(rows); i++) {
        char text[TPEG_TIME_TEXT];
        tpeg_time_format(rows[i].seconds, text);
        assert_string_equal(text, rows[i].text);
        assert_int_equal(at(rows[i].text), rows[i].seconds);
    }
}

static void every_day_has_the_date_that_the_c_library_gives_it(void **state)
{
    (void)state;
    for (time_t seconds = 0; seconds <= UINT32_MAX; seconds += DAY - 7) {
        struct tm known;
        assert_non_null(gmtime_r(&seconds, &known));
        tpeg_date expected = {known.tm_year + 1900, known.tm_mon + 1, known.tm_mday, known.tm_hour,
                              known.tm_min,         known.tm_sec,     known.tm_wday};
        tpeg_date date = tpeg_time_split((uint32_t)seconds);
        assert_memory_equal(&date, &expected, sizeof date);
        uint32_t back = 0;
        assert_true(tpeg_time_join(&expected, &back));
        assert_int_equal(back, seconds);
    }
}

static void a_time_may_have_an_offset_but_must_exist(void **state)
{
    static const char *const wrong[] = {"",
                                        "2026-03-01",
                                        "2026-03-01T10:00:00",
                                        "2026-03-01T10:00:00Zx",
                                        "2026-03-01T10:00Z",
                                        "2026-3-01T10:00:00Z",
                                        "2026-02-29T10:00:00Z",
                                        "2100-02-29T10:00:00Z",
                                        "2026-13-01T10:00:00Z",
                                        "2026-00-01T10:00:00Z",
                                        "2026-04-00T10:00:00Z",
                                        "2026-03-01T24:00:00Z",
                                        "2026-03-01T10:60:00Z",
                                        "2026-03-01T10:00:60Z",
                                        "1969-12-31T23:59:59Z",
                                        "0000-01-01T00:00:00Z",
                                        "2106-02-07T06:28:16Z",
                                        "9999-01-01T00:00:00Z",
                                        "2026-03-01T10:00:00+24:00",
                                        "2026-03-01T10:00:00+01:60"};
    (void)state;
    uint32_t seconds = 0;
    for (size_t i = 0; i < COUNT(wrong); i++)
        if (tpeg_time_parse(wrong[i], &seconds))
            fail_msg("%s was read", wrong[i]);
    const char whole[] = "2000-01-01T05:30:00+05:30";
    for (size_t size = 0; size < strlen(whole); size++) {
        char cut[sizeof whole] = "";
        assert_false(tpeg_time_parse(memcpy(cut, whole, size), &seconds));
    }
    assert_int_equal(at(whole), 946684800);
    assert_int_equal(at("1969-12-31T23:25:00-01:00"), 1500);
}

static void a_loose_time_may_be_spelt_otherwise_but_loses_nothing(void **state)
{
    static const char *const same[] = {"2000-01-01 00:00:00Z", "2000-01-01T00:00:00.000Z",
                                       "2000-01-01T01:00:00+0100"};
    static const char *const wrong[] = {"2000-01-01 00:00:00", "2000-01-01T00:00:00.Z",
                                        "2000-01-01T00:00:00.050Z"};
    (void)state;
    for (size_t i = 0; i < COUNT(same); i++) {
        uint32_t seconds = 0;
        assert_false(tpeg_time_parse(same[i], &seconds));
        assert_false(tpeg_time_parse_loose(wrong[i], &seconds));
        assert_true(tpeg_time_parse_loose(same[i], &seconds));
        assert_int_equal(seconds, 946684800);
    }
}

static void magnitudes_follow_table_b1(void **state)
{
    static const uint32_t rows[][2] = {
        {0, 0},    {4, 4},        {5, 5},        {50, 50},      {51, 60},       {95, 500},
        {96, 600}, {225, 450000}, {230, 500000}, {231, 600000}, {235, 1000000}, {255, 3000000}};
    (void)state;
    for (size_t i = 0; i < COUNT(rows); i++) {
        assert_int_equal(tpeg_numag_value((uint8_t)rows[i][0]), rows[i][1]);
        assert_int_equal(tpeg_numag_code(rows[i][1]), rows[i][0]);
    }
    assert_int_equal(tpeg_numag_code(59), 50);
    assert_int_equal(tpeg_numag_code(UINT32_MAX), 255);
}

static void a_service_id_is_three_bytes_in_decimal(void **state)
{
    static const char *const wrong[] = {"",        "1.2",      "1.2.",  "1.2.3.4",
                                        "1.256.3", "1.2.0003", "-1.2.3"};
    (void)state;
    char text[TPEG_SID_TEXT];
    uint32_t sid = 0;
    tpeg_sid_format(0xFF82C8, text);
    assert_string_equal(text, "255.130.200");
    assert_true(tpeg_sid_parse("000.130.77", &sid));
    assert_int_equal(sid, 0x00824D);
    for (size_t i = 0; i < COUNT(wrong); i++)
        assert_false(tpeg_sid_parse(wrong[i], &sid));
}

static void expect_start(tpeg_masked_time time, uint8_t days, const char *from, const char *next)
{
    uint32_t start = 0;
    char text[TPEG_TIME_TEXT] = "never";
    if (tpeg_next_start(time, days, at(from), &start))
        tpeg_time_format(start, text);
    assert_string_equal(text, next);
}

static void the_masked_times_of_8_1_1_recur_as_described(void **state)
{
    (void)state;
    const tpeg_masked_time daily = {0x01, 0x0C, 0x00, 0x0F, 0x1F, 0x01};
    expect_start(daily, 0, "1999-05-05T00:00:00Z", "2000-12-01T14:30:00Z");
    expect_start(daily, 0, "2000-12-30T14:30:00Z", "2000-12-30T14:30:00Z");
    expect_start(daily, 0, "2000-12-30T14:30:01Z", "2000-12-31T14:30:00Z");
    expect_start(daily, 0, "2000-12-31T14:30:01Z", "never");
    const tpeg_masked_time hourly = {0x00, 0x00, 0x0B, 0x00, 0x2E, 0x38};
    expect_start(hourly, 0, "2026-02-11T07:45:56Z", "2026-02-11T08:45:55Z");
    expect_start(hourly, 0, "2026-12-11T23:50:00Z", "2027-01-11T00:45:55Z");
}

/* The example of 8.1.2. The first of July was a Thursday in 2004. */
static void a_day_mask_looks_ahead_from_the_day_of_the_month(void **state)
{
    (void)state;
    const tpeg_masked_time july = {5, 7, 2, 7, 1, 1};
    expect_start(july, MONDAY | TUESDAY, "2004-01-01T00:00:00Z", "2004-07-05T06:00:00Z");
    expect_start(july, MONDAY | TUESDAY, "2004-07-05T06:00:01Z", "2004-07-06T06:00:00Z");
    expect_start(july, MONDAY | TUESDAY, "2004-07-06T06:00:01Z", "never");
    const tpeg_masked_time last = {5, 12, 31, 1, 1, 1};
    expect_start(last, SUNDAY, "2005-01-01T12:00:00Z", "2005-01-02T00:00:00Z");
    const tpeg_masked_time noon = {.hour = 13, .minute = 1, .second = 1};
    expect_start(noon, SATURDAY, "2004-07-01T00:00:00Z", "2004-07-03T12:00:00Z");
}

static void a_start_must_be_a_time_that_exists(void **state)
{
    static const tpeg_masked_time never[] = {
        {.month = 2, .day = 30}, {.month = 13},  {.day = 32},  {.hour = 25},
        {.minute = 61},          {.second = 61}, {.year = 108}};
    (void)state;
    for (size_t i = 0; i < COUNT(never); i++)
        expect_start(never[i], 0, "1970-01-01T00:00:00Z", "never");
    expect_start((tpeg_masked_time){.month = 2, .day = 29}, 0, "2096-03-01T00:00:00Z",
                 "2104-02-29T00:00:00Z");
    expect_start((tpeg_masked_time){0}, 0, "2106-02-07T06:28:15Z", "2106-02-07T06:28:15Z");
    expect_start((tpeg_masked_time){.hour = 8}, 0, "2106-02-07T00:00:00Z", "never");
    expect_start((tpeg_masked_time){.day = 6}, MONDAY, "2106-02-01T00:00:00Z", "never");
}

static void a_time_slot_runs_for_its_duration(void **state)
{
    /* Saturdays and Sundays at 23:00:00, for 7,200 seconds. */
    tpeg_time_slot slot =
        tpeg_time_slot_of(bench_decode(*state, "sni.TimeSlot", "00 00 00 18 01 01 41 00 00 1C 20"));
    uint32_t start = 0;
    assert_true(tpeg_next_slot(slot, at("2004-07-05T00:59:59Z"), &start));
    assert_int_equal(start, at("2004-07-04T23:00:00Z"));
    assert_true(tpeg_next_slot(slot, at("2004-07-05T01:00:00Z"), &start));
    assert_int_equal(start, at("2004-07-10T23:00:00Z"));
    assert_true(tpeg_next_slot(slot, 0, &start));
    assert_int_equal(start, at("1970-01-03T23:00:00Z"));
    slot.duration = 0;
    assert_true(tpeg_next_slot(slot, start + 1, &start));
    assert_int_equal(start, at("1970-01-04T23:00:00Z"));
}

static void the_order_of_three_times_gives_the_row_of_table_1(void **state)
{
    /* Start, stop, present, row. */
    static const uint32_t rows[][4] = {{20, 30, 10, 1}, {10, 30, 20, 2}, {10, 20, 30, 3},
                                       {30, 20, 10, 4}, {30, 10, 20, 5}, {20, 10, 30, 6},
                                       {10, 20, 10, 2}, {10, 20, 20, 2}, {10, 10, 10, 2},
                                       {20, 10, 10, 4}, {20, 10, 20, 5}};
    (void)state;
    for (size_t i = 0; i < COUNT(rows); i++)
        assert_int_equal(tpeg_operating_state(rows[i][0], rows[i][1], rows[i][2]), rows[i][3]);
    assert_string_equal(tpeg_operating_text(TPEG_OPERATING_DROPPED), "abandoned");
    assert_string_equal(tpeg_operating_text(0), tpeg_operating_text(7));
}

static void frequencies_follow_10_5(void **state)
{
    static const uint32_t am[][2] = {{0, 522},   {122, 1620}, {123, 0}, {127, 0},
                                     {128, 530}, {246, 1710}, {247, 0}};
    static const uint32_t fm[][2] = {{0, 0}, {1, 87600}, {204, 107900}, {205, 0}};
    (void)state;
    for (size_t i = 0; i < COUNT(am); i++)
        assert_int_equal(tpeg_am_frequency((uint8_t)am[i][0]), am[i][1]);
    for (size_t i = 0; i < COUNT(fm); i++)
        assert_int_equal(tpeg_fm_frequency((uint8_t)fm[i][0]), fm[i][1]);
    assert_int_equal(tpeg_dab_frequency(0x3717), 225648); /* channel 12B */
    assert_int_equal(tpeg_dab_frequency(0x1000000), 0);
}

static void only_the_frequencies_of_a_bearer_have_one(void **state)
{
    static const struct {
        const char *type, *hex;
        uint32_t kilohertz;
    } rows[] = {{"sni.DABBearer", "00 00 06 E1 00 02 00 37 17", 225648},
                {"sni.DARCBearer", "02 00 04 E1 00 02 19", 90000},
                {"sni.FMStation", "00 00 00 07 19", 90000},
                {"sni.AMStation", "00 00 00 07 19", 747}};
    for (size_t i = 0; i < COUNT(rows); i++) {
        const tpeg_node *root = bench_decode(*state, rows[i].type, rows[i].hex);
        uint32_t sum = 0;
        for (const tpeg_node *node = root; node; node = tpeg_walk(root, node))
            sum += tpeg_frequency_of(node);
        assert_int_equal(sum, rows[i].kilohertz);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_times_of_table_d1_go_both_ways),
        cmocka_unit_test(every_day_has_the_date_that_the_c_library_gives_it),
        cmocka_unit_test(a_time_may_have_an_offset_but_must_exist),
        cmocka_unit_test(a_loose_time_may_be_spelt_otherwise_but_loses_nothing),
        cmocka_unit_test(magnitudes_follow_table_b1),
        cmocka_unit_test(a_service_id_is_three_bytes_in_decimal),
        cmocka_unit_test(the_masked_times_of_8_1_1_recur_as_described),
        cmocka_unit_test(a_day_mask_looks_ahead_from_the_day_of_the_month),
        cmocka_unit_test(a_start_must_be_a_time_that_exists),
        BENCH_TEST(a_time_slot_runs_for_its_duration),
        cmocka_unit_test(the_order_of_three_times_gives_the_row_of_table_1),
        cmocka_unit_test(frequencies_follow_10_5),
        BENCH_TEST(only_the_frequencies_of_a_bearer_have_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
