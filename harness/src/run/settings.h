/* What is asked of a run. */
#ifndef RUN_SETTINGS_H
#define RUN_SETTINGS_H

#include "cases/selection.h"
#include "subject/options.h"
#include <string.h>

typedef struct {
    const tpeg_registry *registry;
    subject_options subject;
    case_filter filter;
    const char *out, *baseline;
    const char **required; /* names of applications */
    size_t required_count, required_capacity;
    const char *name, *version; /* of the subject, or NULL for what it says itself */
    /* Quoted for a shell: the options that repeat the run, and those that repeat any one case. */
    char *whole_options, *case_options;
    uint64_t shard, shards;
    bool strict, verbose, fail_fast, update_baseline;
} run_settings;

static inline bool settings_require(const run_settings *settings, const tpeg_model *application)
{
    for (size_t i = 0; application && i < settings->required_count; i++) {
        if (strcmp(settings->required[i], application->name) == 0)
            return true;
    }
    return false;
}

#endif
