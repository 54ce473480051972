/* What counts as fixed and as regressed. */
#include "reports/compare.h"
#include "sample.h"

static bool compare(const char *before, const char *after, report_changes *changes)
{
    report *a = sample_from_letters(before, (report_scope){0});
    report *b = sample_from_letters(after, (report_scope){0});
    bool compared = report_compare(a, b, changes, &(failure){0});
    report_free(a);
    report_free(b);
    return compared;
}

static void expect(report_change kind, const char *before, const char *after)
{
    report_changes changes;
    assert_true(compare(before, after, &changes));
    assert_int_equal(changes.of[kind], strlen(before));
}

static void losing_a_pass_or_gaining_a_failure_is_a_regression(void **state)
{
    (void)state;
    expect(CHANGE_REGRESSED, "pppwup", "wfuffF");
}

static void only_a_pass_fixes_a_miss(void **state)
{
    (void)state;
    expect(CHANGE_FIXED, "fwF", "ppP");
    expect(CHANGE_OTHER, "ffwuu", "wuupw");
    expect(CHANGE_NONE, "pwfuf", "pwfuF");
}

static void cases_of_one_run_alone_are_counted_apart(void **state)
{
    (void)state;
    report_changes changes;
    assert_true(compare("p", "pff", &changes));
    assert_int_equal(changes.of[CHANGE_ADDED], 2);
    assert_int_equal(changes.of[CHANGE_REGRESSED], 0);
    assert_true(compare("pff", "p", &changes));
    assert_int_equal(changes.of[CHANGE_REMOVED], 2);
    assert_int_equal(changes.of[CHANGE_FIXED], 0);
}

/* Each run also has a case that passes. The earlier one lacks the other if that has no result. */
static void expect_of_failure(report_change kind, report_case before, report_case after)
{
    after.result = REPORT_FAIL;
    report *a = sample_of((report_case[]){{0}, before}, before.result ? 2 : 1, (report_scope){0});
    report *b = sample_of((report_case[]){{0}, after}, 2, (report_scope){0});
    report_changes changes;
    assert_true(report_compare(a, b, &changes, &(failure){0}));
    assert_int_equal(changes.of[kind], kind == CHANGE_NONE ? 2 : 1);
    report_free(a);
    report_free(b);
}

static void a_failure_regresses_by_becoming_a_crash_or_a_hang(void **state)
{
    (void)state;
    const report_case wrong = {.result = REPORT_FAIL, .kind = REPORT_WRONG, .cause = "a"},
                      other_wrong = {.kind = REPORT_WRONG, .cause = "b"},
                      hang = {.result = REPORT_FAIL, .kind = REPORT_HANG},
                      crash = {.result = REPORT_FAIL, .kind = REPORT_CRASH, .cause = "a"},
                      other_crash = {.kind = REPORT_CRASH, .cause = "b"},
                      old_crash = {.result = REPORT_FAIL, .expected = "no crash"},
                      old_flood = {.result = REPORT_FAIL, .expected = "no flood"};
    expect_of_failure(CHANGE_REGRESSED, wrong, crash);
    expect_of_failure(CHANGE_REGRESSED, wrong, hang);
    expect_of_failure(CHANGE_REGRESSED, crash, hang);
    expect_of_failure(CHANGE_REGRESSED, hang, old_crash);
    expect_of_failure(CHANGE_REGRESSED, crash, other_crash);
    expect_of_failure(CHANGE_OTHER, crash, wrong);
    expect_of_failure(CHANGE_NONE, crash, crash);
    expect_of_failure(CHANGE_NONE, wrong, other_wrong);
    expect_of_failure(CHANGE_NONE, old_crash, other_crash);
    expect_of_failure(CHANGE_NONE, old_flood, hang);
}

static void a_new_case_regresses_if_it_crashes_or_exists_only_to_fail(void **state)
{
    (void)state;
    const report_case absent = {0};
    expect_of_failure(CHANGE_REGRESSED, absent, (report_case){.kind = REPORT_CRASH});
    expect_of_failure(CHANGE_REGRESSED, absent,
                      (report_case){.id = REPORT_EXTRA_CASE "hang", .kind = REPORT_HANG});
    expect_of_failure(CHANGE_ADDED, absent, (report_case){.kind = REPORT_HANG});
}

static void runs_with_no_case_in_common_do_not_compare(void **state)
{
    (void)state;
    report_changes changes;
    assert_false(compare("pp", "", &changes));
    assert_false(compare("", "pp", &changes));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(losing_a_pass_or_gaining_a_failure_is_a_regression),
        cmocka_unit_test(only_a_pass_fixes_a_miss),
        cmocka_unit_test(cases_of_one_run_alone_are_counted_apart),
        cmocka_unit_test(a_failure_regresses_by_becoming_a_crash_or_a_hang),
        cmocka_unit_test(a_new_case_regresses_if_it_crashes_or_exists_only_to_fail),
        cmocka_unit_test(runs_with_no_case_in_common_do_not_compare),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
