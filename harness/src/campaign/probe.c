#include "campaign/probe.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "cases/stream_case.h"

typedef struct known_control {
    const test_case *test;
    verdict judged;
    exec_result run;
} known_control;

static const known_control *find_control(const control_set *controls, const test_case *test)
{
    for (size_t i = 0; i < controls->count; i++)
        if (controls->items[i].test == test)
            return &controls->items[i];
    return NULL;
}

bool controls_passed(const control_set *controls, const tpeg_model *application)
{
    for (size_t i = 0; i < controls->count; i++)
        if (controls->items[i].test->application == application)
            return controls->items[i].judged.result == RESULT_PASS;
    return false;
}

void controls_free(control_set *controls)
{
    for (size_t i = 0; i < controls->count; i++)
        exec_result_free(&controls->items[i].run);
    free(controls->items);
}

static void note_fault(const subject_fault *fault, outcome *out)
{
    *out = (outcome){.kind = fault_name(fault->kind),
                     .is_vague = fault->kind == FAULT_CRASH && !fault->is_specific,
                     .judged = {.result = RESULT_FAIL}};
    snprintf(out->judged.cause, sizeof out->judged.cause, "%s", fault->signature);
    snprintf(out->judged.reason, sizeof out->judged.reason, "%.255s", fault->reason);
    memcpy(out->excerpt, fault->excerpt, sizeof out->excerpt);
}

static void note_verdict(const test_case *test, outcome *out)
{
    out->kind = out->judged.result == RESULT_FAIL ? "difference" : NULL;
    out->compared =
        test->requirement->level != LEVEL_ROBUSTNESS && out->judged.result != RESULT_UNSUPPORTED;
    out->is_vague = false;
    out->excerpt[0] = '\0';
}

static command_output output_of(const exec_result *run)
{
    return (command_output){buffer_text(&run->output), run->output.size, run->exit_status,
                            run->complained};
}

static bool run_command(probe *instance, const test_case *test, exec_result *run, outcome *out,
                        failure *why)
{
    if (!exec_run(instance->subject.command, test->bytes, test->size, run, why))
        return false;
    if (run->fault) {
        note_fault(run->fault, out);
        return true;
    }
    const known_control *control = find_control(instance->controls, test->control);
    command_output output = output_of(run), plain = output_of(control ? &control->run : run);
    judge_output(instance->subject.judge, test, &output, control ? &control->judged : NULL,
                 control ? &plain : NULL, &out->judged);
    note_verdict(test, out);
    return true;
}

/* A stream of an application that the adapter lacks may still crash it, so each one is sent. */
static size_t ask_adapter(probe *instance, const test_case *const *tests, size_t count,
                          outcome *outcomes, failure *why)
{
    json_t *requests[PROBE_BATCH] = {0};
    adapter_result results[PROBE_BATCH];
    case_judge *judge = instance->subject.judge;
    for (size_t i = 0; i < count; i++)
        requests[i] = must(case_request(instance->all, tests[i]));
    size_t answered = adapter_ask(instance->subject.adapter, requests, count, results, why);
    for (size_t i = 0; i < answered && i < count; i++) {
        const known_control *control = find_control(instance->controls, tests[i]->control);
        outcomes[i].judged = (verdict){0};
        if (!results[i].fault && judge_can_run(judge, tests[i], &outcomes[i].judged))
            judge_reply(judge, tests[i], results[i].reply, control ? &control->judged : NULL,
                        &outcomes[i].judged);
        note_verdict(tests[i], &outcomes[i]);
        if (results[i].fault)
            note_fault(results[i].fault, &outcomes[i]);
        adapter_result_free(&results[i]);
    }
    for (size_t i = 0; i < count; i++)
        json_decref(requests[i]);
    return answered;
}

size_t probe_try(probe *instance, const buffer *streams, size_t count, outcome *outcomes,
                 failure *why)
{
    stream_case *cases[PROBE_BATCH];
    const test_case *tests[PROBE_BATCH];
    exec_result run = {0};
    count = instance->subject.command || count == 0 ? 1 : count;
    for (size_t i = 0; i < count; i++) {
        cases[i] =
            stream_case_new(instance->all, (const uint8_t *)streams[i].data, streams[i].size);
        tests[i] = stream_case_get(cases[i]);
    }
    size_t done = instance->subject.command ? run_command(instance, tests[0], &run, outcomes, why)
                                            : ask_adapter(instance, tests, count, outcomes, why);
    exec_result_free(&run);
    for (size_t i = 0; i < count; i++)
        stream_case_free(cases[i]);
    return done;
}

static bool learn_control(probe *first, control_set *controls, const test_case *test, failure *why)
{
    if (!test || find_control(controls, test))
        return true;
    known_control learnt = {.test = test};
    outcome out;
    if (!learn_control(first, controls, test->control, why) ||
        !(first->subject.command ? run_command(first, test, &learnt.run, &out, why)
                                 : ask_adapter(first, &test, 1, &out, why)))
        return false;
    learnt.judged = out.judged;
    if (out.kind)
        cli_error(
            "the subject fails %s, so what builds on that is not compared; see 'tpegcheck run'",
            test->id);
    controls->items = xgrow(controls->items, controls->count, &controls->capacity, sizeof learnt);
    controls->items[controls->count++] = learnt;
    return true;
}

static bool takes_streams(const probe *first, failure *why)
{
    verdict judged;
    return !first->subject.adapter ||
           judge_can_run(first->subject.judge, &(test_case){.op = OP_DECODE_STREAM}, &judged) ||
           failure_set(why, "fuzzing needs decodeStream, which the adapter's hello does not list");
}

bool probe_open(probe *first, const subject_options *options, const suite *all, bool strict,
                control_set *controls)
{
    const tpeg_registry *registry = suite_registry(all);
    *first = (probe){.all = all, .controls = controls};
    if (!contact_open(&first->subject, options, all, strict))
        return false;
    failure why;
    bool ready = takes_streams(first, &why);
    for (size_t i = 0; ready && !first->subject.hopeless && i < tpeg_registry_count(registry); i++)
        ready = learn_control(first, controls,
                              suite_plain(all, tpeg_registry_at(registry, i)->name), &why);
    if (!ready)
        cli_error("%s", why.message);
    return ready;
}

bool probe_open_another(probe *another, const probe *first, const subject_options *options,
                        bool strict)
{
    buffer said = {0};
    failure why;
    contact *subject = &another->subject;
    *another = (probe){.all = first->all, .controls = first->controls};
    if (options->mode == SUBJECT_EXEC)
        subject->command = exec_new(options, &why);
    else
        subject->adapter = adapter_open(options, &said, &why);
    buffer_free(&said);
    if (subject->command || subject->adapter)
        subject->judge = must(judge_new(
            first->all, subject->adapter ? adapter_hello(subject->adapter) : NULL, strict));
    return subject->judge != NULL;
}

void probe_close(probe *instance)
{
    contact_close(&instance->subject);
}
