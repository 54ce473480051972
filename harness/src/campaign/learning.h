/* Learns how a command prints, so that its output for mutants can be judged. Call these while no
 * job runs. They do nothing for an adapter. False if the subject can no longer be run. */
#ifndef CAMPAIGN_LEARNING_H
#define CAMPAIGN_LEARNING_H

#include "judge/session.h"

typedef struct {
    const test_session *session;
    bool *is_run; /* by the index of the case; NULL until the first is */
} command_learner;

/* Runs the witnesses of a case, or with `quick` those of that selection. */
bool learner_study(command_learner *learner, const test_case *test, bool quick, failure *why);
/* Goes on through the classes of some applications, the central ones first, for some seconds. */
bool learner_explore(command_learner *learner, const tpeg_model *const *applications, size_t count,
                     double seconds, failure *why);
void learner_free(command_learner *learner);

#endif
