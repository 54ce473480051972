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
        cmocka_unit_test(runs_with_no_case_in_common_do_not_compare),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
