/* What comes of putting any stream to the subject. */
#ifndef CAMPAIGN_TRIAL_H
#define CAMPAIGN_TRIAL_H

#include <tpeg/mutator.h>

#include "campaign/campaign.h"
#include "campaign/learning.h"
#include "judge/session.h"

typedef struct {
    const char *kind; /* that of a fault, or "difference"; NULL if all is well */
    bool compared; /* the standards fix what must come of the stream, and the subject showed it */
    bool is_vague; /* the cause is a bare signal, which many bugs may share */
    bool is_cut_short; /* a hang that was not given the whole timeout */
    bool was_taken;    /* the subject gave some sign of having read the stream */
    verdict judged;    /* of a fault, only the cause and the reason */
    char excerpt[FAULT_MAX_EXCERPT + 1];
} outcome;

typedef struct {
    test_session session;
    /* By the index of the case: what the subject did with it, or NULL. */
    judged_control **taken;
    command_learner learner;
    size_t case_count;
    const subject_result *first; /* of those */
    /* One of each for each worker. */
    struct worker_tools {
        case_judge *judge;
        tpeg_mutator *mutator;
    } * tools;
    size_t workers;
    bool took_a_control;
} fuzz_subject;

/* Starts the subject, and learns the controls. Close it whether or not this succeeds. */
bool trial_open(fuzz_subject *subject, const fuzz_settings *settings, const suite *all,
                failure *why);
void trial_close(fuzz_subject *subject);
/* Puts a case of the suite to it, after its controls, while no job runs. NULL on failure. */
const judged_control *trial_case(fuzz_subject *subject, const test_case *test, failure *why);
/* Whether the subject passed the plain case of an application. */
bool trial_decodes(const fuzz_subject *subject, const tpeg_model *application);

/* For a command: learns how it prints all that a stream holds. */
bool trial_study(fuzz_subject *subject, const buffer *stream, failure *why);

void trial_note_fault(const subject_fault *fault, outcome *out);
subject_input trial_input(const fuzz_subject *subject, const buffer *stream);
void trial_judge(const fuzz_subject *subject, size_t worker, const buffer *stream,
                 const subject_result *result, outcome *out);
/* Both of those around driver_try. Only with `may_cut` can a hang be cut short. */
bool trial_run(const fuzz_subject *subject, size_t worker, const buffer *stream, bool may_cut,
               outcome *out, failure *why);
/* Sets the failure for a subject that took no stream at all, and returns false. */
bool trial_explain_idleness(const fuzz_subject *subject, failure *why);

#endif
