#include "run/survey.h"

#include <string.h>

#include "base/memory.h"
#include "cases/expectation.h"
#include "run/plan.h"
#include "run/reported.h"

/* What the cases on one feature came to. */
typedef struct {
    size_t worked, failed, lacked;
} feature_tally;

typedef struct {
    const subject_options *options;
    suite *all;
    test_session session;
    reported_fields fields;
    feature_tally tables[UINT8_MAX + 1], zlib, services, methods[LOCATION_METHODS];
    json_t *applications; /* the names of those with a case that passed or failed, as keys */
} survey;

typedef bool case_test(const survey *job, const test_case *test);
typedef void step_taker(survey *job, const test_case *test, const subject_result *result,
                        const verdict *judged);

static bool go_through(survey *job, case_test *is_wanted, step_taker *take, failure *why)
{
    test_session *session = &job->session;
    selection chosen = {xcalloc(suite_count(job->all) + 1, sizeof *chosen.cases), 0};
    for (size_t i = 0; i < suite_count(job->all); i++) {
        const test_case *test = suite_at(job->all, i);
        if (test->requirement->level != LEVEL_ROBUSTNESS && test->application &&
            (session->hello || test->for_exec) && is_wanted(job, test))
            chosen.cases[chosen.count++] = test;
    }
    run_plan plan = plan_make(session, &chosen, &chosen, FIRST_NONE, false);
    bool started = plan_start(&plan, job->options->jobs, why);
    for (const step *done; started && (done = plan_next(&plan));)
        if (done->selected && !done->undeclared)
            take(job, done->test, &done->own->result, &done->own->judged);
    bool finished = started && driver_stop(session->driver, why);
    plan_free(&plan);
    free((void *)chosen.cases);
    return finished;
}

static bool shows_fields(const survey *job, const test_case *test)
{
    return job->session.hello && (test->op == OP_DECODE_STREAM || test->op == OP_DECODE_MESSAGE);
}

static void take_fields(survey *job, const test_case *test, const subject_result *result,
                        const verdict *judged)
{
    (void)judged;
    /* A field that crashes the subject is not one that it omits. */
    if (!result->fault)
        reported_add(&job->fields, test, json_object_get(result->reply, "value"));
}

static size_t method_under_test(const test_case *test)
{
    size_t method = LOCATION_METHODS;
    for (const tpeg_node *node = test->expectation->focus; node && method == LOCATION_METHODS;
         node = node->parent)
        method = location_method_of(node->field);
    return method;
}

static bool shows_feature(const survey *job, const test_case *test)
{
    return !test->control ||
           (test->expectation->feature &&
            (job->session.hello || method_under_test(test) == LOCATION_METHODS)) ||
           case_character_table(test) != TPEG_LATIN_1 ||
           (job->session.hello && is_sni(test->application));
}

static void count(feature_tally *tally, const verdict *judged)
{
    tally->worked += judged->result == RESULT_PASS;
    tally->failed += judged->result == RESULT_FAIL && !judged->follows_control;
    tally->lacked += judged->result == RESULT_UNSUPPORTED || judged->result == RESULT_WARN;
}

static void take_feature(survey *job, const test_case *test, const subject_result *result,
                         const verdict *judged)
{
    const expectation *expect = test->expectation;
    (void)result;
    if (judged->result != RESULT_UNSUPPORTED)
        json_object_set_new(job->applications, test->application->name, json_null());
    /* Other text is ASCII, which reads the same in table 1. */
    if (expect->is_on_table || judged->result == RESULT_FAIL)
        count(&job->tables[case_character_table(test)], judged);
    if (expect->feature && strcmp(expect->feature, FEATURE_ZLIB) == 0)
        count(&job->zlib, judged);
    else if (expect->feature && strcmp(expect->feature, FEATURE_SERVICES) == 0)
        count(&job->services, judged);
    else if (method_under_test(test) < LOCATION_METHODS)
        count(&job->methods[method_under_test(test)], judged);
}

static bool is_claimed(feature_tally tally)
{
    return tally.worked + tally.failed > 0;
}

/* The hello's own list, less what names no field or a location method, and then what was learnt. */
static json_t *list_omits(const survey *job)
{
    const profile *claim = judge_claim(job->session.judge);
    const json_t *stated = json_object_get(job->session.hello, "omits");
    json_t *omits = must(json_array());
    for (size_t i = 0; i < json_array_size(stated); i++) {
        const char *entry = json_string_value(json_array_get(stated, i));
        field_cursor cursor = {0};
        const tpeg_field *field;
        while ((field = registry_next_field(claim->registry, &cursor)) && !omit_names(entry, field))
            continue;
        if (field ? location_method_of(field) == LOCATION_METHODS
                  : strcmp(entry, "services") == 0 || strcmp(entry, "sid") == 0)
            json_array_append_new(omits, json_string(entry));
    }
    reported_omits(&job->fields, claim, omits);
    return omits;
}

static void add_scope(const survey *job, json_t *document)
{
    const tpeg_registry *registry = suite_registry(job->all);
    const json_t *stated = json_object_get(job->session.hello, "applications");
    json_t *roles = json_array(), *operations = json_array(), *applications = json_array(),
           *versions = json_object();
    for (operation op = 0; op < OP_COUNT; op++) {
        if (!judge_claim(job->session.judge)->operations[op])
            continue;
        json_array_append_new(operations, json_string(operation_name(op)));
        if (!json_lists(roles, operation_role(op)))
            json_array_append_new(roles, json_string(operation_role(op)));
    }
    for (size_t i = 0; i < tpeg_registry_count(registry); i++) {
        const tpeg_model *model = tpeg_registry_at(registry, i);
        /* A decoder that only routes by the SNI shows nothing of it, and is tested on that anyway.
         */
        if (!model->frame || json_lists(applications, model->name) ||
            !(json_object_get(job->applications, model->name) ||
              (json_lists(stated, model->name) && !is_sni(model))))
            continue;
        json_array_append_new(applications, json_string(model->name));
        json_object_set_new(versions, model->name,
                            json_sprintf("%u.%u", model->major, model->minor));
    }
    json_object_update_new(document,
                           must(json_pack("{sosososo}", "roles", roles, "operations", operations,
                                          "applications", applications, "versions", versions)));
}

static void add_features(const survey *job, json_t *document)
{
    const json_t *stated = json_object_get(job->session.hello, "limits");
    json_t *methods = json_array(), *tables = json_pack("[i]", TPEG_LATIN_1);
    json_t *limits = json_is_object(stated) ? json_deep_copy(stated) : json_object();
    for (size_t i = 0; i < LOCATION_METHODS; i++)
        if (reported_shows(&job->fields, location_methods[i][1]) || is_claimed(job->methods[i]))
            json_array_append_new(methods, json_string(location_methods[i][0]));
    for (int table = TPEG_LATIN_1 + 1; table <= UINT8_MAX; table++)
        if (is_claimed(job->tables[table]))
            json_array_append_new(tables, json_integer(table));
    if (job->services.lacked && !is_claimed(job->services))
        json_object_set_new(limits, "services", json_integer(1));
    if (job->session.hello)
        json_object_set(document, "locationMethods", methods);
    json_decref(methods);
    json_object_update_new(
        document, must(json_pack("{sososs}", "characterTables", tables, "compression",
                                 is_claimed(job->zlib) ? json_pack("[s]", "zlib") : json_array(),
                                 "feed", "stream")));
    json_object_set_new(document, "limits", limits);
}

static json_t *draft(survey *job, failure *why)
{
    test_session *session = &job->session;
    if (session->hopeless) {
        failure_set(why, "the subject breaks down on every input, so there is nothing to draft; "
                         "'tpegcheck run' shows how");
        return NULL;
    }
    if (!go_through(job, shows_fields, take_fields, why))
        return NULL;
    json_t *omits = job->fields.sent ? list_omits(job) : NULL, *document = NULL;
    if (omits) {
        json_t *hello = must(json_deep_copy(session->hello));
        json_object_set(hello, "omits", omits);
        judge_free(session->judge);
        session->judge = judge_new(job->all, hello, NULL, false);
        json_decref(hello);
    }
    if (go_through(job, shows_feature, take_feature, why)) {
        document = must(json_pack("{sssi}", "format", PROFILE_FORMAT, "version", PROFILE_VERSION));
        add_scope(job, document);
        add_features(job, document);
        if (omits)
            json_object_set(document, "omits", omits);
    }
    json_decref(omits);
    return document;
}

json_t *survey_subject(const subject_options *options, const profile *fed,
                       const tpeg_registry *registry, failure *why)
{
    survey job = {.options = options,
                  .all = profile_suite(fed, registry),
                  .applications = must(json_object())};
    json_t *document =
        session_open(&job.session, options, job.all, NULL, false, why) ? draft(&job, why) : NULL;
    if (document && !json_array_size(json_object_get(document, "applications"))) {
        failure_set(why, "the subject showed no application, so there is nothing to claim; "
                         "'tpegcheck run' says why");
        json_decref(document);
        document = NULL;
    }
    session_close(&job.session);
    reported_free(&job.fields);
    json_decref(job.applications);
    suite_free(job.all);
    return document;
}
