/* Totals, findings and the two verdicts. */
#include "sample.h"

static const char *const names[] = {"pki"};
static const report_strings one_name = {names, 1};

static void expect(const char *letters, report_scope scope, bool success, report_lab_verdict lab,
                   const char *limit)
{
    report *rep = sample_from_letters(letters, scope);
    const report_summary *summary = report_summary_of(rep);
    if (report_succeeded(rep) != success || summary->lab != lab)
        fail_msg("%s: %s %s", letters, summary->lab_label, summary->success_text);
    assert_int_equal(summary->limits.count, limit != NULL);
    if (limit)
        assert_contains(summary->limits.items[0], limit);
    report_free(rep);
}

static void only_a_failure_fails_a_run(void **state)
{
    (void)state;
    expect("pp", (report_scope){0}, true, LAB_PASS, NULL);
    expect("pwu", (report_scope){0}, true, LAB_PASS, NULL);
    expect("ppf", (report_scope){0}, false, LAB_FAIL, NULL);
}

static void a_run_in_which_nothing_passed_is_no_success(void **state)
{
    (void)state;
    expect("", (report_scope){0}, false, LAB_INCONCLUSIVE, NULL);
    expect("ww", (report_scope){0}, false, LAB_INCONCLUSIVE, NULL);
    expect("uu", (report_scope){0}, false, LAB_INCONCLUSIVE, "unsupported: 2 of 2");
    expect("FF", (report_scope){.baseline = "b"}, false, LAB_FAIL, NULL);
}

static void a_baseline_counts_for_ci_and_not_for_a_lab(void **state)
{
    (void)state;
    report_scope scope = {.baseline = "known.txt"};
    expect("pF", scope, true, LAB_FAIL, NULL);
    expect("pFf", scope, false, LAB_FAIL, NULL);
    expect("pP", scope, false, LAB_PASS, NULL);
    expect("ppU", scope, false, LAB_PASS, NULL);
    scope.stale = one_name;
    expect("pp", scope, false, LAB_PASS, NULL);
}

static void the_lab_verdict_names_what_narrowed_the_run(void **state)
{
    (void)state;
    expect("p", (report_scope){.only = one_name}, true, LAB_LIMITED, "filtered: only pki");
    expect("p", (report_scope){.skip = one_name}, true, LAB_LIMITED, "filtered: without pki");
    expect("p", (report_scope){.quick = true}, true, LAB_LIMITED, "quick");
    expect("p", (report_scope){.shard = 2, .shards = 3}, true, LAB_LIMITED, "shard 2 of 3");
    expect("p", (report_scope){.shard = 1, .shards = 1}, true, LAB_PASS, NULL);
    expect("p", (report_scope){.mode = REPORT_EXEC}, true, LAB_LIMITED, "prints");
    expect("puu", (report_scope){0}, true, LAB_LIMITED, "unsupported: 2 of 3");
    expect("pu", (report_scope){0}, true, LAB_PASS, NULL);
    expect("p", (report_scope){.partial = "interrupted"}, false, LAB_INCONCLUSIVE, "interrupted");
    expect("f", (report_scope){.partial = "interrupted"}, false, LAB_FAIL, "partial");
}

static void a_profile_excuses_what_it_leaves_out_and_nothing_else(void **state)
{
    (void)state;
    json_t *profile = json_object();
    expect("poonn", (report_scope){0}, true, LAB_LIMITED, "out of scope: 4 of 5");
    expect("poonnu", (report_scope){.profile = profile, .gaps = one_name}, true, LAB_PASS, NULL);
    expect("poonnuu", (report_scope){.profile = profile}, true, LAB_LIMITED, "not judged: 2 of 3");
    expect("po", (report_scope){.profile = profile, .quick = true}, true, LAB_LIMITED, "quick");
    expect("po", (report_scope){.profile = profile, .mode = REPORT_EXEC}, true, LAB_LIMITED,
           "prints");
    expect("on", (report_scope){.profile = profile}, false, LAB_INCONCLUSIVE, NULL);
    json_decref(profile);
}

static void one_cause_is_one_finding_with_its_simplest_failure_first(void **state)
{
    (void)state;
    const report_case cases[] = {
        {.id = "lone", .result = REPORT_FAIL, .cause = "other"},
        {.id = "large", .result = REPORT_FAIL, .cause = "bug", .size = 90},
        {.id = "warning", .result = REPORT_WARN, .cause = "bug", .size = 1},
        {.id = "small", .result = REPORT_FAIL, .cause = "bug", .size = 30, .requirement = "crc"},
        {.id = "follower", .result = REPORT_FAIL, .cause = "bug", .follows_control = true},
        {.id = "known", .result = REPORT_FAIL, .cause = "bug", .size = 2, .in_baseline = true},
    };
    report *rep = sample_of(cases, COUNT(cases), (report_scope){0});
    const report_summary *summary = report_summary_of(rep);
    assert_int_equal(summary->finding_count, 2);
    const report_finding *bug = &summary->findings[0];
    const char *order[] = {"small", "large", "follower", "known", "warning"};
    assert_int_equal(bug->count, COUNT(order));
    for (size_t i = 0; i < COUNT(order); i++)
        assert_string_equal(bug->cases[i]->id, order[i]);
    assert_int_equal(bug->failures, 4);
    assert_int_equal(bug->known, 1);
    report_free(rep);
}

static void misses_without_a_cause_group_by_requirement_and_failures_lead(void **state)
{
    (void)state;
    const report_case cases[] = {
        {.result = REPORT_WARN, .requirement = "logo"},
        {.result = REPORT_WARN, .requirement = "logo"},
        {.result = REPORT_FAIL, .requirement = "crc", .in_baseline = true},
        {.result = REPORT_FAIL, .requirement = "sync"},
    };
    report *rep = sample_of(cases, COUNT(cases), (report_scope){0});
    const report_summary *summary = report_summary_of(rep);
    assert_int_equal(summary->finding_count, 3);
    assert_string_equal(
        summary->lab_text,
        "2 of 4 cases failed, in 2 findings. 2 cases gave a warning, in 1 other finding.");
    assert_string_equal(summary->findings[0].cases[0]->requirement, "sync");
    assert_string_equal(summary->findings[1].cases[0]->requirement, "crc");
    assert_int_equal(summary->findings[2].count, 2);
    report_free(rep);
}

static void results_add_up_by_standard_and_reason(void **state)
{
    (void)state;
    const report_case cases[] = {
        {.result = REPORT_PASS},
        {.result = REPORT_UNSUPPORTED, .requirement = "crc", .reason = "No CRC."},
        {.result = REPORT_UNSUPPORTED, .requirement = "logo", .reason = "No PKI."},
        {.result = REPORT_UNSUPPORTED, .requirement = "logo", .reason = "No PKI."},
        {.result = REPORT_FAIL, .requirement = "never-added"},
    };
    report *rep = sample_of(cases, COUNT(cases), (report_scope){0});
    const report_summary *summary = report_summary_of(rep);
    const report_tally expected[] = {
        {.of = {1, 0, 0, 1}}, {.of = {0, 0, 0, 2}}, {.of = {0, 0, 1, 0}}};
    assert_int_equal(summary->standard_count, COUNT(expected));
    for (size_t i = 0; i < COUNT(expected); i++)
        assert_memory_equal(&summary->standards[i].tally, &expected[i], sizeof *expected);
    assert_int_equal(summary->unjudged.count, 2);
    assert_string_equal(summary->unjudged.items[0].text, "No PKI.");
    assert_int_equal(summary->unjudged.items[0].count, 2);
    report_free(rep);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_a_failure_fails_a_run),
        cmocka_unit_test(a_run_in_which_nothing_passed_is_no_success),
        cmocka_unit_test(a_baseline_counts_for_ci_and_not_for_a_lab),
        cmocka_unit_test(the_lab_verdict_names_what_narrowed_the_run),
        cmocka_unit_test(a_profile_excuses_what_it_leaves_out_and_nothing_else),
        cmocka_unit_test(one_cause_is_one_finding_with_its_simplest_failure_first),
        cmocka_unit_test(misses_without_a_cause_group_by_requirement_and_failures_lead),
        cmocka_unit_test(results_add_up_by_standard_and_reason),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
