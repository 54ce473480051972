/* Merged shards equal one whole run, and nothing else merges. */
#include "sample.h"

enum { CASES = 900, SHARDS = 3 };

static const char *const names[] = {"a", "b", "c", "d"};

static unsigned scramble(unsigned seed, size_t index, unsigned range)
{
    uint64_t x = (seed * UINT64_C(1000003) + index + 1) * UINT64_C(0x9E3779B97F4A7C15);
    return (unsigned)(((x ^ (x >> 29)) * UINT64_C(0xBF58476D1CE4E5B9)) >> 40) % range;
}

static void explain(void *context, const report_case *test, report_source *source)
{
    (void)context;
    *source = (report_source){.bytes = (const uint8_t *)test->id,
                              .size = strlen(test->id),
                              .outcomes = json_pack("{ss}", "text", test->id)};
}

/* Shard 0 is the whole run. The result has been written and read back. */
static report *run(unsigned causes, uint64_t shard, report_header header)
{
    report *rep = sample_begin();
    for (size_t i = CASES; i-- > 0;) {
        char id[32];
        char cause[32];
        snprintf(id, sizeof id, "case/%zu", i);
        snprintf(cause, sizeof cause, "cause %u", scramble(1, i, causes));
        report_case test = {.id = id,
                            .index = i,
                            .requirement = i % 2 ? "sync" : "logo",
                            .result = (report_result)scramble(causes, i, REPORT_RESULTS),
                            .in_baseline = scramble(2, i, 9) == 0,
                            .reason = cause,
                            .cause = cause,
                            .size = scramble(3, i, 40),
                            .output = id,
                            .output_size = strlen(id)};
        if (!shard || scramble(4, i, SHARDS) == shard - 1)
            report_add_case(rep, &test);
    }
    header.scope.shard = shard;
    header.scope.shards = shard ? SHARDS : 0;
    header.scope.selected_cases += CASES;
    report_finish(rep, &header, explain, NULL);
    json_t *document = json_of(rep);
    report_free(rep);
    rep = report_from_json(document, "shard", &(failure){0});
    json_decref(document);
    assert_non_null(rep);
    return rep;
}

/* Frees the shards. */
static report *merge(report **shards, size_t count, failure *why)
{
    report *merged = report_merge((const report *const *)shards, names, count, NULL, NULL, why);
    for (size_t i = 0; i < count; i++)
        report_free(shards[i]);
    return merged;
}

static report *shard(uint64_t number)
{
    return run(5, number, sample_header());
}

static void merged_shards_equal_the_whole_run(void **state)
{
    (void)state;
    const unsigned causes[] = {1, 7, 230, 400, 100000};
    for (size_t i = 0; i < COUNT(causes); i++) {
        report_header header = sample_header();
        report *shards[] = {run(causes[i], 3, header), run(causes[i], 1, header),
                            run(causes[i], 2, header)};
        report *merged = merge(shards, COUNT(shards), &(failure){0});
        report *whole = run(causes[i], 0, header);
        assert_non_null(merged);
        char *expected = json_text_of(whole);
        char *actual = json_text_of(merged);
        assert_true(strcmp(actual, expected) == 0);
        free(expected);
        free(actual);
        report_free(merged);
        report_free(whole);
    }
}

static void expect_refusal(report **shards, size_t count, const char *cause)
{
    failure why;
    assert_null(merge(shards, count, &why));
    assert_contains(why.message, cause);
}

static void a_missing_or_repeated_shard_is_refused(void **state)
{
    (void)state;
    expect_refusal((report *[]){shard(1), shard(3)}, 2, "shard 2 of 3 is missing");
    expect_refusal((report *[]){shard(2), shard(1)}, 2, "shard 3 of 3 is missing");
    expect_refusal((report *[]){shard(1), shard(2), shard(3), shard(2)}, 4,
                   "b and d are both shard 2 of 3");
    expect_refusal((report *[]){shard(1), shard(0)}, 2, "b is a whole run");
}

static void a_foreign_shard_is_refused(void **state)
{
    (void)state;
    report_header others[] = {sample_header(), sample_header(), sample_header(), sample_header()};
    others[0].run.suite_digest = "bb";
    others[1].subject.digest = "cc";
    others[2].scope.strict = true;
    others[3].scope.only = (report_strings){names, 1};
    const char *keys[] = {".run.suiteSha256", ".subject.sha256", ".scope.strict", ".scope.only"};
    for (size_t i = 0; i < COUNT(keys); i++)
        expect_refusal((report *[]){shard(1), shard(2), run(5, 3, others[i])}, 3, keys[i]);
}

static void shards_that_lost_a_case_are_refused(void **state)
{
    (void)state;
    report_header header = sample_header();
    header.scope.selected_cases = 1;
    expect_refusal((report *[]){run(5, 1, header), run(5, 2, header), run(5, 3, header)}, 3,
                   "hold 900 cases, but the run selected 901");
}

static void a_partial_shard_from_another_host_shows_in_the_whole(void **state)
{
    (void)state;
    report_header header = sample_header();
    header.run.host = "rack";
    header.scope.partial = "interrupted";
    report *merged = merge((report *[]){shard(1), run(5, 2, header), shard(3)}, 3, &(failure){0});
    assert_non_null(merged);
    char *text = json_text_of(merged);
    assert_contains(text, "\"host\": \"bench, rack\"");
    assert_contains(text, "The run is partial: interrupted.");
    free(text);
    report_free(merged);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(merged_shards_equal_the_whole_run),
        cmocka_unit_test(a_missing_or_repeated_shard_is_refused),
        cmocka_unit_test(a_foreign_shard_is_refused),
        cmocka_unit_test(shards_that_lost_a_case_are_refused),
        cmocka_unit_test(a_partial_shard_from_another_host_shows_in_the_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
