#include "diagnosis/trial.h"

#include <stdio.h>
#include <string.h>

#include "base/hex.h"
#include "base/memory.h"
#include "cases/feed.h"
#include "diagnosis/baseline.h"

trial_bench trial_open(const test_session *session, size_t workers, const profile *given,
                       bool strict)
{
    trial_bench bench = {.session = session,
                         .make_case = stream_case_new,
                         .taken = xcalloc(suite_count(session->all), sizeof *bench.taken),
                         .tools = xcalloc(workers, sizeof *bench.tools),
                         .workers = workers};
    for (struct worker_tools *own = bench.tools; own < bench.tools + workers; own++) {
        own->judge = judge_new(session->all, session->hello, given, strict);
        own->mutator = must(tpeg_mutator_new(suite_registry(session->all)));
        judge_share(own->judge, session->judge);
    }
    return bench;
}

void trial_close(trial_bench *bench)
{
    for (size_t i = 0; i < bench->workers; i++) {
        judge_free(bench->tools[i].judge);
        tpeg_mutator_free(bench->tools[i].mutator);
    }
    for (size_t i = 0; bench->taken && i < suite_count(bench->session->all); i++) {
        if (bench->taken[i])
            subject_result_free(&bench->taken[i]->result);
        free(bench->taken[i]);
    }
    free(bench->tools);
    free((void *)bench->taken);
}

const judged_control *trial_taken(const trial_bench *bench, const test_case *test)
{
    return test ? bench->taken[test->index] : NULL;
}

const judged_control *trial_take(trial_bench *bench, const test_case *test, failure *why)
{
    subject_input input = session_input(bench->session, test);
    judged_control *taken = xcalloc(1, sizeof *taken);
    bool ran = driver_try(bench->session->driver, 0, &input, 1, &taken->result, why);
    json_decref(input.request);
    if (!ran) {
        free(taken);
        return NULL;
    }
    judge_result(bench->session->judge, test, &taken->result, trial_taken(bench, test->control),
                 &taken->judged);
    return bench->taken[test->index] = taken;
}

/* A stream of an application that an adapter lacks may still crash it, so each one is sent. */
subject_input trial_input(const trial_bench *bench, const buffer *stream)
{
    subject_input input = {.bytes = buffer_text(stream), .size = stream->size, .kind = "mutant"};
    if (bench->session->hello)
        input.request = must(json_pack("{ssso}", "op", operation_name(OP_DECODE_STREAM), "hex",
                                       hex_json(input.bytes, input.size)));
    return input;
}

void trial_note_fault(const subject_fault *fault, outcome *out)
{
    *out = (outcome){.kind = fault_name(fault->kind),
                     .is_fault = true,
                     .is_vague = fault->kind == FAULT_CRASH && !fault->is_specific,
                     .is_cut_short = fault->is_cut_short,
                     .was_taken = true,
                     .symptom = failure_mode_of(fault, "").kind == REPORT_HANG ? SYMPTOM_HANG
                                                                               : SYMPTOM_CRASH,
                     .judged = {.result = RESULT_FAIL}};
    snprintf(out->judged.cause, sizeof out->judged.cause, "%s", fault->signature);
    snprintf(out->judged.reason, sizeof out->judged.reason, "%.255s", fault->reason);
    memcpy(out->excerpt, fault->excerpt, sizeof out->excerpt);
}

/* A command that fails, or prints its usage, in the same words every time has read nothing. */
bool trial_was_read(const trial_bench *bench, const subject_result *result)
{
    const char *text = buffer_text(&result->output);
    if (result->fault || result->reply)
        return result->fault || json_object_get(result->reply, "value");
    if (result->exit_status == 0 && !strcasestr(text, "usage:"))
        return true;
    const subject_result *first = bench->first ? bench->first : result;
    return first->exit_status != result->exit_status ||
           strcmp(buffer_text(&first->output), text) != 0;
}

symptom outcome_symptom(const suite *all, const test_case *test, const outcome *seen)
{
    const verdict *judged = &seen->judged;
    if (seen->is_fault)
        return (symptom){.kind = seen->symptom};
    return symptom_of(all, test,
                      &(report_case){.kind = REPORT_WRONG,
                                     .reason = judged->reason,
                                     .expected = judged->expected,
                                     .actual = judged->actual,
                                     .path = judged->path,
                                     .cause = judged->cause});
}

/* In the simplest stream itself, nothing that an adapter gets wrong there is set aside. */
static bool is_own_control(const trial_bench *bench, const test_case *test)
{
    return bench->session->hello && test->control && test->control->size == test->size &&
           memcmp(test->control->bytes, test->bytes, test->size) == 0;
}

void trial_judge(const trial_bench *bench, size_t worker, const buffer *stream,
                 const subject_result *result, outcome *out)
{
    if (result->fault) {
        trial_note_fault(result->fault, out);
        return;
    }
    stream_case *made =
        bench->make_case(bench->session->all, (const uint8_t *)stream->data, stream->size);
    const test_case *test = stream_case_get(made);
    *out = (outcome){0};
    judge_result(bench->tools[worker].judge, test, result,
                 is_own_control(bench, test) ? NULL : trial_taken(bench, test->control),
                 &out->judged);
    out->kind = out->judged.result == RESULT_FAIL ? "difference" : NULL;
    out->compared =
        test->requirement->level != LEVEL_ROBUSTNESS && out->judged.result != RESULT_UNSUPPORTED;
    out->was_taken = trial_was_read(bench, result);
    if (out->judged.result == RESULT_FAIL || out->judged.result == RESULT_WARN)
        out->symptom = outcome_symptom(bench->session->all, test, out).kind;
    stream_case_free(made);
}

bool trial_run(const trial_bench *bench, size_t worker, const buffer *stream, bool may_cut,
               outcome *out, failure *why)
{
    buffer fed = {0};
    subject_input input = trial_input(bench, feed_stream(bench->session->all, stream, &fed));
    subject_result result = {0};
    if (!may_cut)
        input.kind[0] = '\0';
    bool ran = driver_try(bench->session->driver, worker, &input, 1, &result, why);
    if (ran)
        trial_judge(bench, worker, stream, &result, out);
    subject_result_free(&result);
    json_decref(input.request);
    buffer_free(&fed);
    return ran;
}
