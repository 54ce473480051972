/* Stored reports: those of version 1 open for ever, and a damaged one is refused or is harmless. */
#include "reports/compare.h"
#include "sample.h"

#define FIXTURES TPEG_SOURCE_DIR "/reports/tests/fixtures/"

static const char *const fixtures[] = {FIXTURES "run-v1.json", FIXTURES "validate-v1.json"};

/* Whether `now` has all that `then` has. An object may have gained keys. */
static bool keeps(json_t *then, const json_t *now)
{
    bool kept =
        json_typeof(then) == json_typeof(now) && json_array_size(then) == json_array_size(now);
    for (size_t i = 0; kept && i < json_array_size(then); i++)
        kept = keeps(json_array_get(then, i), json_array_get(now, i));
    for (void *at = json_object_iter(then); kept && at; at = json_object_iter_next(then, at)) {
        const json_t *member = json_object_get(now, json_object_iter_key(at));
        kept = member && keeps(json_object_iter_value(at), member);
    }
    return json_is_array(then) || json_is_object(then) ? kept : json_equal(then, now);
}

static void version_1_opens_with_nothing_lost(void **state)
{
    (void)state;
    static const char *const keys[] = {"run",    "subject",      "scope",
                                       "inputs", "requirements", "cases"};
    for (size_t i = 0; i < COUNT(fixtures); i++) {
        report *rep = report_load(fixtures[i], &(failure){0});
        assert_non_null(rep);
        json_t *stored = json_load_file(fixtures[i], 0, NULL);
        json_t *written = json_of(rep);
        for (size_t k = 0; k < COUNT(keys); k++)
            if (!keeps(json_object_get(stored, keys[k]), json_object_get(written, keys[k])))
                fail_msg("%s: %s differs", fixtures[i], keys[k]);
        json_decref(stored);
        json_decref(written);
        report_free(rep);
    }
}

typedef struct {
    json_t *document;
    FILE *sink;
    size_t opened, refused;
} trial;

static void try_document(trial *attempt)
{
    failure why = {0};
    report *rep = report_from_json(attempt->document, "stored", &why);
    if (!rep) {
        assert_contains(why.message, "stored: ");
        attempt->refused++;
        return;
    }
    report_write_text(rep, (report_style){.verbose = attempt->opened % 2}, attempt->sink);
    report_write_junit(rep, attempt->sink);
    report_write_markdown(rep, attempt->sink);
    json_t *written = json_of(rep);
    report *again = report_from_json(written, "written", &why);
    assert_non_null(again);
    report_write_comparison(rep, again, DOCUMENT_TEXT, (report_style){0}, attempt->sink);
    json_decref(written);
    report_free(again);
    report_free(rep);
    attempt->opened++;
}

/* Drops each member in turn, and gives it values of every kind. */
static void damage_members(trial *attempt, json_t *value)
{
    static const char *const others[] = {
        "null", "-1", "0", "9007199254740991", "\"\"", "\"%n\\n\"", "[]", "[7]", "{}"};
    for (size_t i = 0; i < json_array_size(value); i++)
        damage_members(attempt, json_array_get(value, i));
    json_t *members = json_is_object(value) ? json_copy(value) : NULL;
    const char *key;
    json_t *member;
    json_object_foreach(members, key, member)
    {
        json_object_del(value, key);
        try_document(attempt);
        for (size_t i = 0; i < COUNT(others); i++) {
            json_object_set_new(value, key, json_loads(others[i], JSON_DECODE_ANY, NULL));
            try_document(attempt);
        }
        json_object_set(value, key, member);
        damage_members(attempt, member);
    }
    json_decref(members);
}

static void no_damaged_member_does_harm(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT(fixtures); i++) {
        trial attempt = {json_load_file(fixtures[i], 0, NULL), fopen("/dev/null", "w"), 0, 0};
        json_object_del(attempt.document, "summary");
        json_object_del(attempt.document, "findings");
        damage_members(&attempt, attempt.document);
        assert_true(attempt.opened > 100 && attempt.refused > 100);
        json_decref(attempt.document);
        fclose(attempt.sink);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(version_1_opens_with_nothing_lost),
        cmocka_unit_test(no_damaged_member_does_harm),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
