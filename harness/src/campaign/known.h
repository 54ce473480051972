/* The failures that a baseline accepts, by which a finding is told to be no news. */
#ifndef CAMPAIGN_KNOWN_H
#define CAMPAIGN_KNOWN_H

#include "campaign/target.h"
#include "diagnosis/baseline.h"

/* Puts cases of the baseline to the subject, since only what still fails as it is listed is
 * known. Returns a set for known_has, which the caller frees, or NULL. */
json_t *known_learn(fuzz_subject *subject, const baseline *listed, failure *why);
/* `known` may be NULL. A hang, or a crash with no place, says too little ever to be known. */
bool known_has(const json_t *known, const outcome *seen);

#endif
