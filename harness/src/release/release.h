/* The check before a release: the suite, a timed fuzz and a comparison, with one verdict. */
#ifndef RELEASE_RELEASE_H
#define RELEASE_RELEASE_H

#include "run/settings.h"

typedef struct {
    run_settings run;
    const char *against; /* the earlier report, or NULL for the last that passed in run.out */
    double seconds;      /* of fuzzing */
    uint64_t seed;
} release_settings;

/* Prints each step and the verdict, and returns the exit status. `why` is set if a step could not
 * be done. */
int release_check(const release_settings *settings, failure *why);

#endif
