#include "run/assess.h"

#include "base/memory.h"

#include <stdio.h>

const subject_fault *step_fault(const step *done)
{
    return done->answer.fault ? done->answer.fault : done->run.fault;
}

static void assess_fault(const step *done, verdict *out)
{
    const subject_fault *fault = step_fault(done);
    *out = (verdict){.result = RESULT_FAIL, .requirement = done->test->requirement};
    snprintf(out->reason, sizeof out->reason, "%.255s", fault->reason);
    snprintf(out->expected, sizeof out->expected, "no %s", fault_name(fault->kind));
    snprintf(out->actual, sizeof out->actual, "%s", fault->signature);
    /* A bare signal, a hang or a flood says too little to join findings of different clauses. */
    if (fault->is_specific)
        snprintf(out->cause, sizeof out->cause, "%s", fault->signature);
    else
        snprintf(out->cause, sizeof out->cause, "%.60s: %.90s", fault->signature,
                 done->test->requirement->id);
}

static void assess_skipped(const step *done, verdict *out)
{
    *out = (verdict){.result = RESULT_UNSUPPORTED, .requirement = done->test->requirement};
    snprintf(out->reason, sizeof out->reason,
             "Not run, as the command prints nothing of the plainest such stream, %s.",
             done->gate->test->id);
}

static command_output output_of(const step *done)
{
    const exec_result *run = &done->run;
    return (command_output){buffer_text(&run->output), run->output.size, run->exit_status,
                            run->complained};
}

static void assess_output(case_judge *judge, const step *done, verdict *out)
{
    const step *control = done->control;
    command_output output = output_of(done), control_output = output_of(control ? control : done);
    judge_output(judge, done->test, &output, control ? control->verdict : NULL,
                 control ? &control_output : NULL, out);
}

void assess_step(case_judge *judge, step *done, verdict *out)
{
    if (done->undeclared)
        judge_can_run(judge, done->test, out);
    else if (done->skipped)
        assess_skipped(done, out);
    else if (step_fault(done))
        assess_fault(done, out);
    else if (done->answer.reply)
        judge_reply(judge, done->test, done->answer.reply,
                    done->control ? done->control->verdict : NULL, out);
    else
        assess_output(judge, done, out);
    if (done->dependants) {
        done->verdict = xcalloc(1, sizeof *done->verdict);
        *done->verdict = *out;
        done->closed = out->result == RESULT_UNSUPPORTED;
    }
}

void assess_release(step *done)
{
    if (!done->dependants)
        step_clear(done);
    if (done->control && --done->control->dependants == 0)
        step_clear(done->control);
}
