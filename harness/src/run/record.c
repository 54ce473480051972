#include "run/record.h"

#include "base/escape.h"
#include "base/memory.h"
#include "cases/describe.h"
#include "cases/expectation.h"
#include "cases/locate.h"
#include "diagnosis/baseline.h"
#include "diagnosis/diagnosis.h"
#include "run/reply_text.h"

#include <string.h>

report_result record_result(case_result result)
{
    static const report_result results[] = {[RESULT_PASS] = REPORT_PASS,
                                            [RESULT_WARN] = REPORT_WARN,
                                            [RESULT_FAIL] = REPORT_FAIL,
                                            [RESULT_UNSUPPORTED] = REPORT_UNSUPPORTED};
    return results[result];
}

static report_role record_role(operation op)
{
    return op == OP_RECEIVE ? REPORT_RECEIVER : is_encoding(op) ? REPORT_ENCODER : REPORT_DECODER;
}

report *record_start(const suite *all)
{
    const catalogue *rules = suite_catalogue(all);
    report *results = must(report_new());
    for (size_t i = 0; i < catalogue_count(rules); i++) {
        const requirement *rule = catalogue_at(rules, i);
        if (strcmp(rule->binds, "sender") != 0)
            describe_in_report(results, rule);
    }
    return results;
}

/* It leaves the report of the whole run alone. */
static char *command_for_case(const run_settings *settings, const char *id)
{
    buffer line = {0};
    buffer_printf(&line, "%s run --only ", settings->subject.tpegcheck);
    escape_shell_visibly(&line, id);
    buffer_printf(&line, " --out tpegcheck-rerun%s", settings->case_options);
    return buffer_take(&line);
}

/* Returns what the caller frees once the case is added. */
static char *attach_output(report_case *entry, const subject_result *result, const verdict *judged)
{
    output_mark place = {0};
    const subject_fault *fault = result->fault;
    char *reply = NULL;
    if (fault) {
        entry->output = fault->excerpt;
        entry->output_size = strlen(fault->excerpt);
    } else if (result->reply) {
        json_object_del(result->reply, "id"); /* it depends on --jobs */
        entry->output = reply = reply_text(result->reply, &judged->mark, &place);
        entry->output_size = strlen(reply);
    } else {
        entry->output = result->output.data;
        entry->output_size = result->output.size;
        place = judged->mark;
    }
    entry->mark = place.offset;
    entry->mark_size = place.size;
    return reply;
}

static uint64_t fault_byte_of(const suite *all, const test_case *test, const input_mark *blamed)
{
    uint64_t at = blamed->is_value ? case_locate(all, test, blamed->node, blamed->role) : 0;
    return at ? at : case_locate_topic(all, test, blamed->is_value ? NULL : blamed->node);
}

void record_case(report *results, const run_settings *settings, const test_case *test,
                 const subject_result *result, const verdict *judged, baseline_standing standing)
{
    static const report_reason_kind reason_kinds[] = {[LACK_NOT_CLAIMED] = REPORT_NOT_CLAIMED,
                                                      [LACK_NOT_REPORTED] = REPORT_NOT_REPORTED,
                                                      [LACK_DECLINED] = REPORT_DECLINED,
                                                      [LACK_NO_EVIDENCE] = REPORT_NO_EVIDENCE};
    report_case entry = {
        .id = test->id,
        .index = test->index,
        .requirement = test->requirement->id,
        .result = record_result(judged->result),
        .in_baseline = standing == STANDING_LISTED,
        .passed_in_baseline = standing == STANDING_LOST,
        .role = record_role(test->op),
        .kind = judged->result == RESULT_FAIL ? failure_mode_of(result->fault, "").kind
                                              : REPORT_NO_KIND,
        .reason_kind = judged->result == RESULT_UNSUPPORTED ? reason_kinds[judged->lack]
                                                            : REPORT_NO_REASON_KIND,
        .reason = judged->reason};
    char *not_carried = case_not_carried(test)
                            ? xprintf("The feed cannot carry %s.", case_not_carried(test))
                            : NULL;
    entry.reason = not_carried ? not_carried : entry.reason;
    char *rerun = NULL, *reply = NULL;
    if (judged->result == RESULT_WARN || judged->result == RESULT_FAIL) {
        entry.summary = test->summary;
        entry.basis = tpeg_basis_name(test->basis);
        entry.expected = judged->expected;
        entry.actual = judged->actual;
        entry.path = judged->path;
        entry.cause = judged->cause;
        entry.fault_byte = fault_byte_of(test->all, test, &judged->blamed);
        entry.blames = judged->requirement->id;
        entry.follows_control = judged->follows_control;
        entry.rerun = rerun = command_for_case(settings, test->id);
        entry.size = test->size;
        reply = attach_output(&entry, result, judged);
    }
    report_add_case(results, &entry);
    free(not_carried);
    free(rerun);
    free(reply);
}

void record_sequence(report *results, const run_settings *settings, const suite *all,
                     const char *id, const sequence_fault *found, const char *path,
                     bool in_baseline)
{
    const subject_fault *fault = found->fault;
    char *expected = xprintf("no %s", fault_name(fault->kind));
    char *summary =
        xprintf("The requests since the adapter started, which are in %s", path ? path : "no file");
    char *rerun = path ? subject_replay_command(&settings->subject, "", path) : NULL;
    report_add_case(results, &(report_case){.id = id,
                                            .index = suite_count(all),
                                            .requirement = "ssf.bounds.sequence",
                                            .result = REPORT_FAIL,
                                            .in_baseline = in_baseline,
                                            .role = REPORT_DECODER,
                                            .kind = failure_mode_of(fault, "").kind,
                                            .reason = fault->reason,
                                            .summary = summary,
                                            .expected = expected,
                                            .actual = fault->signature,
                                            .cause = id,
                                            .rerun = rerun,
                                            .output = fault->excerpt,
                                            .output_size = strlen(fault->excerpt)});
    free(rerun);
    free(summary);
    free(expected);
}

static report_scope scope_of(const run_settings *settings, const suite *all, const run_facts *facts)
{
    static const report_mode modes[] = {[SUBJECT_ADAPTER] = REPORT_ADAPTER,
                                        [SUBJECT_EXEC] = REPORT_EXEC,
                                        [SUBJECT_CONNECT] = REPORT_CONNECT};
    const case_filter *filter = &settings->filter;
    return (report_scope){.mode = modes[settings->subject.mode],
                          .only = {filter->only.items, filter->only.count},
                          .skip = {filter->skip.items, filter->skip.count},
                          .shard = settings->shard,
                          .shards = settings->shards,
                          .strict = settings->strict,
                          .quick = filter->quick,
                          .partial = facts->partial,
                          .suite_cases = settings->subject.mode == SUBJECT_EXEC
                                             ? suite_count(all)
                                             : suite_count_for_adapters(all),
                          .selected_cases = facts->selected,
                          .baseline = settings->baseline,
                          .stale = facts->stale};
}

static void add_claim(report_scope *scope, const profile *claim, memory_arena *words)
{
    string_list scids = profile_say_scids(claim, words);
    scope->feed = profile_feed_name(claim);
    scope->scids = (report_strings){scids.items, scids.count};
    if (claim->source == PROFILE_NONE)
        return;
    string_list said = profile_say_claim(claim, words), gaps = profile_say_gaps(claim, words);
    scope->profile = claim->document;
    scope->claim = (report_strings){said.items, said.count};
    scope->gaps = (report_strings){gaps.items, gaps.count};
    if (claim->source != PROFILE_REQUIRED)
        return;
    const json_t *applications = json_object_get(claim->document, "applications");
    const char **names = arena_array(words, json_array_size(applications), sizeof *names);
    for (scope->require.items = names; scope->require.count < json_array_size(applications);
         scope->require.count++)
        names[scope->require.count] =
            json_string_value(json_array_get(applications, scope->require.count));
}

static const char *declared(const json_t *hello, const char *key, const char *absent)
{
    const char *text = json_string_value(json_object_get(hello, key));
    return text ? text : absent;
}

void record_finish(report *results, const run_settings *settings, const suite *all,
                   const run_facts *facts)
{
    char of_suite[DIGEST_TEXT], of_models[DIGEST_TEXT], of_subject[DIGEST_TEXT],
        started[TPEG_TIME_TEXT];
    char *command = xprintf("%s run%s", settings->subject.tpegcheck, settings->whole_options);
    char *subject = subject_describe(&settings->subject);
    describe_digests(all, of_suite, of_models);
    subject_digest(&settings->subject, of_subject);
    char *host = report_host();
    tpeg_time_format((uint32_t)facts->started, started);
    memory_arena words = {0};
    report_header header = {
        .run = {.version = TPEG_VERSION,
                .suite_digest = of_suite,
                .models_digest = of_models,
                .command = command,
                .host = host,
                .started = started,
                .milliseconds = (uint64_t)(facts->seconds * 1000)},
        .subject = {.name =
                        settings->name ? settings->name : declared(facts->hello, "name", subject),
                    .version = settings->version ? settings->version
                                                 : declared(facts->hello, "version", ""),
                    .command = subject,
                    .digest = of_subject,
                    .hello = facts->hello},
        .scope = scope_of(settings, all, facts)};
    string_list shown = judge_fields(facts->judge, true, &words);
    string_list unshown = judge_fields(facts->judge, false, &words);
    header.scope.shown = (report_strings){shown.items, shown.count};
    header.scope.unshown = (report_strings){unshown.items, unshown.count};
    add_claim(&header.scope, judge_claim(facts->judge), &words);
    diagnosis_finish(results, &header, all, facts->causes);
    arena_free(&words);
    free(host);
    free(subject);
    free(command);
}
