/* The subject of a fuzz run, and what is learnt of it before the first mutant. */
#ifndef CAMPAIGN_TARGET_H
#define CAMPAIGN_TARGET_H

#include "campaign/campaign.h"
#include "campaign/learning.h"
#include "diagnosis/trial.h"

typedef struct {
    test_session session;
    trial_bench bench;
    command_learner learner;
    bool took_a_control;
} fuzz_subject;

/* Starts the subject, and learns the controls. Close it whether or not this succeeds. */
bool target_open(fuzz_subject *subject, const fuzz_settings *settings, const suite *all,
                 failure *why);
void target_close(fuzz_subject *subject);
/* Puts a case of the suite to it, after its controls, while no job runs. NULL on failure. */
const judged_control *target_case(fuzz_subject *subject, const test_case *test, failure *why);
/* Whether the subject got the plain case of an application right, but for fields that the judge
 * sets aside. */
bool target_decodes(const fuzz_subject *subject, const tpeg_model *application);

/* For a command: learns how it prints all that a stream holds. */
bool target_study(fuzz_subject *subject, const buffer *stream, failure *why);
/* Sets the failure for a subject that took no stream at all, and returns false. */
bool target_explain_idleness(const fuzz_subject *subject, failure *why);

#endif
