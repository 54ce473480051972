/* What comes of putting any stream to the subject. */
#ifndef DIAGNOSIS_TRIAL_H
#define DIAGNOSIS_TRIAL_H

#include <tpeg/mutator.h>

#include "cases/stream_case.h"
#include "diagnosis/symptom.h"
#include "judge/session.h"

typedef struct {
    const char *kind; /* that of a fault, or "difference"; NULL if all is well */
    bool compared; /* the standards fix what must come of the stream, and the subject showed it */
    bool is_fault; /* the subject broke down */
    bool is_vague; /* the cause is a bare signal, which many bugs may share */
    bool is_cut_short;    /* a hang that was not given the whole timeout */
    bool was_taken;       /* the subject gave some sign of having read the stream */
    symptom_kind symptom; /* of a fault, a failure or a warning */
    verdict judged;       /* of a fault, only the cause and the reason */
    char excerpt[FAULT_MAX_EXCERPT + 1];
} outcome;

/* An open session, with what it takes to judge streams that are not of the suite. */
typedef struct {
    const test_session *session;
    stream_case_maker *make_case; /* by which a stream is judged; at first stream_case_new */
    /* By the index of the case: what the subject did with it, or NULL. */
    judged_control **taken;
    const subject_result *first; /* of those */
    /* One of each for each worker. */
    struct worker_tools {
        case_judge *judge;
        tpeg_mutator *mutator;
    } * tools;
    size_t workers;
} trial_bench;

trial_bench trial_open(const test_session *session, size_t workers, const profile *given,
                       bool strict);
/* Before the session is closed. A zeroed bench may be closed too. */
void trial_close(trial_bench *bench);

/* What the subject did with a case of the suite, or NULL. `test` may be NULL. */
const judged_control *trial_taken(const trial_bench *bench, const test_case *test);
/* Puts a case to the subject while no job runs. Take its control first. NULL on failure. */
const judged_control *trial_take(trial_bench *bench, const test_case *test, failure *why);
/* Whether the subject gave some sign of having read its input. */
bool trial_was_read(const trial_bench *bench, const subject_result *result);

void trial_note_fault(const subject_fault *fault, outcome *out);
subject_input trial_input(const trial_bench *bench, const buffer *stream);
void trial_judge(const trial_bench *bench, size_t worker, const buffer *stream,
                 const subject_result *result, outcome *out);
/* Both of those around driver_try. Only with `may_cut` can a hang be cut short. */
bool trial_run(const trial_bench *bench, size_t worker, const buffer *stream, bool may_cut,
               outcome *out, failure *why);

/* The symptom of an outcome, in the tree of a case that was made of its stream. */
symptom outcome_symptom(const suite *all, const test_case *test, const outcome *seen);

#endif
