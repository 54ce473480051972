/* What is asked of a run. */
#ifndef RUN_SETTINGS_H
#define RUN_SETTINGS_H

#include "cases/profile.h"
#include "cases/selection.h"
#include "subject/options.h"

typedef struct {
    const tpeg_registry *registry;
    subject_options subject;
    case_filter filter;
    const char *out, *baseline;
    profile *profile;           /* from --profile or --require, or NULL */
    const char *name, *version; /* of the subject, or NULL for what it says itself */
    /* Quoted for a shell: the options that repeat the run, and those that repeat any one case. */
    char *whole_options, *case_options;
    char *replay_options; /* those that `fuzz --replay` takes too */
    uint64_t shard, shards;
    bool strict, verbose, fail_fast, update_baseline;
} run_settings;

#endif
