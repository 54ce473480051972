/* A group of failures with one explanation. */
#ifndef DIAGNOSIS_BUG_H
#define DIAGNOSIS_BUG_H

#include "diagnosis/spectrum.h"

typedef struct bug {
    condition cause;
    const sample *example;
    report_case *entry; /* of the example */
    const requirement *blames;
    struct bug *joined; /* another that has taken it in, or NULL */
    const char *title;
} bug;

/* Whether two conditions are likelier to be two sides of one bug than two bugs. `a` was found
 * first. */
bool bugs_are_one(const suite *all, const bug *a, const bug *b);

/* Whether the few failures of `stray` have the feature of `other`, in whichever order they were
 * found. */
bool bug_explains(const suite *all, const bug *other, const bug *stray);

#endif
