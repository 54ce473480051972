/* What of a case lies past the limits that a subject states. */
#ifndef CASES_EXCESS_H
#define CASES_EXCESS_H

#include "cases/expectation.h"

/* Makes `relaxed` a copy of the case in which each item that the subject may cut or lose need not
 * come. Returns whether there is one. The copy lives in `arena`. */
bool excess_relax(const test_case *test, const subject_limits *limits, tpeg_arena *arena,
                  test_case *relaxed);

#endif
