/* What a run of mutation and a replay have in common. */
#ifndef CAMPAIGN_STATE_H
#define CAMPAIGN_STATE_H

#include "campaign/findings.h"
#include "campaign/known.h"
#include "campaign/seeds.h"

typedef struct {
    const fuzz_settings *settings;
    suite *all;
    fuzz_subject subject;
    baseline *listed; /* or NULL */
    seed_set seeds;
    finding_list list;
    double started, drawn;
    char *last_replayed; /* a path, or NULL */
} campaign;

/* Starts the subject of `run->settings`. */
bool campaign_begin(campaign *run, failure *why);
/* Frees it all, and returns the exit status. */
int campaign_end(campaign *run, bool completed);

/* Fails if the subject has given no sign of reading any stream. */
bool campaign_check_tested(const campaign *run, failure *why);
/* Lets an adapter exit, and enters the faults that took several requests. Those requests are
 * saved, unless `source` names the file that they came from. */
bool campaign_add_sequence_faults(campaign *run, const char *source, failure *why);

#endif
