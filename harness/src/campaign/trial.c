#include "campaign/trial.h"

#include <stdio.h>
#include <string.h>

#include "base/hex.h"
#include "base/memory.h"
#include "base/terminal.h"
#include "cases/stream_case.h"

static const judged_control *find_control(const fuzz_subject *subject, const test_case *test)
{
    return test ? subject->taken[test->index] : NULL;
}

bool trial_decodes(const fuzz_subject *subject, const tpeg_model *application)
{
    const judged_control *plain =
        find_control(subject, suite_plain(subject->session.all, application->name));
    return plain && plain->judged.result == RESULT_PASS;
}

/* A stream of an application that an adapter lacks may still crash it, so each one is sent. */
subject_input trial_input(const fuzz_subject *subject, const buffer *stream)
{
    subject_input input = {.bytes = buffer_text(stream), .size = stream->size, .kind = "mutant"};
    if (subject->session.hello)
        input.request = must(json_pack("{ssso}", "op", operation_name(OP_DECODE_STREAM), "hex",
                                       hex_json(input.bytes, input.size)));
    return input;
}

void trial_note_fault(const subject_fault *fault, outcome *out)
{
    *out = (outcome){.kind = fault_name(fault->kind),
                     .is_vague = fault->kind == FAULT_CRASH && !fault->is_specific,
                     .is_cut_short = fault->is_cut_short,
                     .was_taken = true,
                     .judged = {.result = RESULT_FAIL}};
    snprintf(out->judged.cause, sizeof out->judged.cause, "%s", fault->signature);
    snprintf(out->judged.reason, sizeof out->judged.reason, "%.255s", fault->reason);
    memcpy(out->excerpt, fault->excerpt, sizeof out->excerpt);
}

/* A command that fails, or prints its usage, in the same words every time has read nothing. */
static bool was_taken(const fuzz_subject *subject, const subject_result *result)
{
    const char *text = buffer_text(&result->output);
    if (result->fault || result->reply)
        return result->fault || json_object_get(result->reply, "value");
    if (result->exit_status == 0 && !strcasestr(text, "usage:"))
        return true;
    const subject_result *first = subject->first ? subject->first : result;
    return first->exit_status != result->exit_status ||
           strcmp(buffer_text(&first->output), text) != 0;
}

bool trial_explain_idleness(const fuzz_subject *subject, failure *why)
{
    const subject_result *first = subject->first;
    if (subject->session.hello || !first)
        return failure_set(why, "nothing was tested: the adapter gave a value for no stream");
    failure_set(why,
                "nothing was tested: the command ends with status %d and the same output on every "
                "stream, valid or not. Check its options, and put {} where the file's name belongs",
                first->exit_status);
    return failure_quote(why, buffer_text(&first->output), first->output.size);
}

void trial_judge(const fuzz_subject *subject, size_t worker, const buffer *stream,
                 const subject_result *result, outcome *out)
{
    if (result->fault) {
        trial_note_fault(result->fault, out);
        return;
    }
    stream_case *made =
        stream_case_new(subject->session.all, (const uint8_t *)stream->data, stream->size);
    const test_case *test = stream_case_get(made);
    *out = (outcome){0};
    judge_result(subject->tools[worker].judge, test, result, find_control(subject, test->control),
                 &out->judged);
    out->kind = out->judged.result == RESULT_FAIL ? "difference" : NULL;
    out->compared =
        test->requirement->level != LEVEL_ROBUSTNESS && out->judged.result != RESULT_UNSUPPORTED;
    out->was_taken = was_taken(subject, result);
    stream_case_free(made);
}

bool trial_run(const fuzz_subject *subject, size_t worker, const buffer *stream, bool may_cut,
               outcome *out, failure *why)
{
    buffer fed = {0};
    subject_input input = trial_input(subject, feed_stream(subject->session.all, stream, &fed));
    subject_result result = {0};
    if (!may_cut)
        input.kind[0] = '\0';
    bool ran = driver_try(subject->session.driver, worker, &input, 1, &result, why);
    if (ran)
        trial_judge(subject, worker, stream, &result, out);
    subject_result_free(&result);
    json_decref(input.request);
    buffer_free(&fed);
    return ran;
}

static const judged_control *take_case(fuzz_subject *subject, const test_case *test, bool quick,
                                       failure *why)
{
    if (find_control(subject, test))
        return find_control(subject, test);
    if ((test->control && !take_case(subject, test->control, quick, why)) ||
        !learner_study(&subject->learner, test, quick, why))
        return NULL;
    subject_input input = session_input(&subject->session, test);
    judged_control *taken = xcalloc(1, sizeof *taken);
    bool ran = driver_try(subject->session.driver, 0, &input, 1, &taken->result, why);
    json_decref(input.request);
    if (!ran) {
        free(taken);
        return NULL;
    }
    judge_result(subject->session.judge, test, &taken->result, find_control(subject, test->control),
                 &taken->judged);
    return subject->taken[test->index] = taken;
}

const judged_control *trial_case(fuzz_subject *subject, const test_case *test, failure *why)
{
    return take_case(subject, test, false, why);
}

bool trial_study(fuzz_subject *subject, const buffer *stream, failure *why)
{
    stream_case *made =
        stream_case_new(subject->session.all, (const uint8_t *)stream->data, stream->size);
    bool studied = learner_study(&subject->learner, stream_case_get(made), false, why);
    stream_case_free(made);
    return studied;
}

/* A fifth of the time goes into learning more fields than those of the plain messages. */
static bool learn_more(fuzz_subject *subject, double seconds, failure *why)
{
    const tpeg_registry *registry = suite_registry(subject->session.all);
    const tpeg_model **read =
        (const tpeg_model **)xcalloc(tpeg_registry_count(registry), sizeof *read);
    size_t count = 0;
    for (size_t i = 0; i < tpeg_registry_count(registry); i++)
        if (tpeg_registry_at(registry, i)->aid != 0 &&
            trial_decodes(subject, tpeg_registry_at(registry, i)))
            read[count++] = tpeg_registry_at(registry, i);
    bool learnt = learner_explore(&subject->learner, read, count, seconds / 5, why);
    free((void *)read);
    return learnt;
}

static bool learn_control(fuzz_subject *subject, const test_case *test, failure *why)
{
    if (test && case_not_carried(test))
        return true;
    const judged_control *taken = test ? take_case(subject, test, true, why) : NULL;
    if (!taken)
        return !test;
    if (taken->judged.result == RESULT_FAIL)
        terminal_say(
            "the subject fails %s, so what builds on that is not compared; see 'tpegcheck run'",
            test->id);
    subject->first = subject->first ? subject->first : &taken->result;
    subject->took_a_control |= was_taken(subject, &taken->result);
    return true;
}

bool trial_open(fuzz_subject *subject, const fuzz_settings *settings, const suite *all,
                failure *why)
{
    const tpeg_registry *registry = suite_registry(all);
    const subject_options *options = settings->subject;
    test_session *session = &subject->session;
    *subject = (fuzz_subject){.tools = xcalloc(options->jobs, sizeof *subject->tools),
                              .taken = xcalloc(suite_count(all), sizeof *subject->taken),
                              .learner = {session, NULL},
                              .case_count = suite_count(all)};
    if (!session_open(session, options, all, settings->profile, settings->strict, why))
        return false;
    if (session->hello && !json_lists(json_object_get(session->hello, "operations"),
                                      operation_name(OP_DECODE_STREAM)))
        return failure_set(why,
                           "fuzzing needs decodeStream, which the adapter's hello does not list");
    while (subject->workers < options->jobs)
        subject->tools[subject->workers++] = (struct worker_tools){
            judge_new(all, session->hello, settings->profile, settings->strict),
            must(tpeg_mutator_new(registry))};
    for (size_t i = 0; i < subject->workers; i++)
        judge_share(subject->tools[i].judge, session->judge);
    for (size_t i = 0; !session->hopeless && i < tpeg_registry_count(registry); i++)
        if (!learn_control(subject, suite_plain(all, tpeg_registry_at(registry, i)->name), why))
            return false;
    return learn_more(subject, settings->seconds, why);
}

void trial_close(fuzz_subject *subject)
{
    for (size_t i = 0; i < subject->workers; i++) {
        judge_free(subject->tools[i].judge);
        tpeg_mutator_free(subject->tools[i].mutator);
    }
    for (size_t i = 0; subject->taken && i < subject->case_count; i++) {
        if (subject->taken[i])
            subject_result_free(&subject->taken[i]->result);
        free(subject->taken[i]);
    }
    learner_free(&subject->learner);
    free(subject->tools);
    free((void *)subject->taken);
    session_close(&subject->session);
}
