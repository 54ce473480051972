/* To which row a result is credited, and when a row may be called met. */
#include "sample.h"

static const report_requirement rules[] = {
    {"ssf.frame", "18234-2 7.2", .level = "required"},
    {"typ.integers", "18234-7 A.4.1.1", .level = "required"},
    {"pki.logo", "18234-7 7.2.3", .level = "required"},
    {"mmc.expiry", "18234-7 B.4.1", .level = "required"},
    {"ssf.header", "18234-7 A.2.3.3.1", .level = "required"},
    {"typ.list", "21219-3 4.5.8", .level = "robustness"},
    {"ubcr.selector", "21219-3 4.2", .level = "required"},
};

#define PASS(id)                                                                                   \
    {                                                                                              \
        .requirement = (id), .result = REPORT_PASS                                                 \
    }
#define UNJUDGED(id, why)                                                                          \
    {                                                                                              \
        .requirement = (id), .result = REPORT_UNSUPPORTED, .reason_kind = (why)                    \
    }
#define REPORT_OF(...)                                                                             \
    report_of((report_case[]){__VA_ARGS__}, COUNT(((report_case[]){__VA_ARGS__})))

static report *report_of(report_case *cases, size_t count)
{
    static const char *const ids[] = {"a", "b", "c", "d", "e", "f"};
    report *rep = report_new();
    for (size_t i = 0; i < COUNT(rules); i++)
        report_add_requirement(rep, &rules[i]);
    for (size_t i = 0; i < count; i++) {
        cases[i].id = cases[i].id ? cases[i].id : ids[i];
        report_add_case(rep, &cases[i]);
    }
    report_header header = sample_header();
    report_finish(rep, &header, NULL, NULL);
    return rep;
}

static void shared_rules_have_rows_of_their_own(void **state)
{
    (void)state;
    report *rep = REPORT_OF(PASS("typ.integers"), PASS("typ.list"), PASS("mmc.expiry"),
                            PASS("ssf.header"), PASS("ubcr.selector"));
    static const struct {
        const char *part;
        size_t requirements, passes;
    } rows[] = {
        {"18234-2", 2, 1}, {"18234-7", 1, 0}, {"21219-3", 1, 1}, {"typ", 2, 2}, {"mmc", 1, 1}};
    const report_summary *summary = report_summary_of(rep);
    assert_int_equal(summary->standard_count, COUNT(rows));
    for (size_t i = 0; i < COUNT(rows); i++) {
        assert_string_equal(summary->standards[i].part, rows[i].part);
        assert_int_equal(summary->standards[i].count, rows[i].requirements);
        assert_int_equal(summary->standards[i].tally.of[REPORT_PASS], rows[i].passes);
    }
    report_free(rep);
}

static void expect_of_types(report *rep, report_standing standing, const char *line,
                            const char *sentence)
{
    const report_summary *summary = report_summary_of(rep);
    assert_int_equal(row_standing(summary->standards[3].tally), standing);
    char *text = text_of(rep, (report_style){0});
    assert_contains(text, line);
    bool said = !sentence;
    for (size_t i = 0; sentence && i < summary->untested.count; i++)
        said |= strncmp(summary->untested.items[i], sentence, strlen(sentence)) == 0 &&
                strstr(summary->untested.items[i], "Shared data types");
    assert_true(said);
    free(text);
    report_free(rep);
}

static void a_tick_takes_content_and_half_of_the_cases_in_scope(void **state)
{
    (void)state;
    const report_case pass = PASS("typ.integers"), survived = PASS("typ.list"),
                      warned = {.requirement = "typ.integers", .result = REPORT_WARN},
                      declined = UNJUDGED("typ.integers", REPORT_DECLINED),
                      omitted = UNJUDGED("typ.integers", REPORT_NOT_REPORTED),
                      outside = UNJUDGED("typ.integers", REPORT_NOT_CLAIMED);
    expect_of_types(REPORT_OF(pass, declined), STANDING_MET, "✔ Shared", NULL);
    expect_of_types(REPORT_OF(pass, outside, outside), STANDING_MET, "✔ Shared", NULL);
    expect_of_types(REPORT_OF(pass, survived, survived), STANDING_MET, "✔ Shared", NULL);
    expect_of_types(REPORT_OF(pass, declined, omitted, outside), STANDING_MOSTLY_UNJUDGED,
                    "? Shared", "Mostly not judged");
    expect_of_types(REPORT_OF(warned, declined, omitted), STANDING_WARNED, "! Shared",
                    "Mostly not judged");
    expect_of_types(REPORT_OF(survived, outside), STANDING_ROBUSTNESS_ONLY, "~ Shared",
                    "Tested only with damaged input");
    expect_of_types(REPORT_OF(outside), STANDING_OUT_OF_SCOPE, "- Shared", "Not tested");
    expect_of_types(REPORT_OF(outside, declined), STANDING_UNJUDGED, "- Shared", "Not tested");
}

static void a_stored_role_counts_and_a_missing_one_follows_from_the_id(void **state)
{
    (void)state;
    report_case cases[] = {{.id = "tec/receive/plain"}, {.id = "ssf/encode/crc"},
                           {.id = "typ/weight/encode"}, {.id = "tec/plain/encode-stream"},
                           {.id = "tec/value/encoded"}, {.id = "x", .role = REPORT_RECEIVER}};
    for (size_t i = 0; i < COUNT(cases); i++)
        cases[i].requirement = "ssf.frame";
    report *rep = report_of(cases, COUNT(cases));
    const report_role_total *roles = report_summary_of(rep)->roles;
    assert_int_equal(roles[0].tally.of[REPORT_PASS], 1);
    assert_int_equal(roles[1].tally.of[REPORT_PASS], 3);
    assert_int_equal(roles[2].tally.of[REPORT_PASS], 2);
    report_free(rep);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shared_rules_have_rows_of_their_own),
        cmocka_unit_test(a_tick_takes_content_and_half_of_the_cases_in_scope),
        cmocka_unit_test(a_stored_role_counts_and_a_missing_one_follows_from_the_id),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
