/* A value that a subject reports for an attribute that was cut off, and so never sent. */
#ifndef JUDGE_INVENTION_H
#define JUDGE_INVENTION_H

#include "judge/verdict.h"

/* Makes a miss if a delivered message has a value in the place of the case's cut attribute.
 * Returns whether it does. */
bool invention_found(const test_case *test, const json_t *message, verdict *out);

#endif
