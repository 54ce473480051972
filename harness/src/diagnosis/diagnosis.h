/* From failed cases to findings. docs/architecture.md has the method. */
#ifndef DIAGNOSIS_DIAGNOSIS_H
#define DIAGNOSIS_DIAGNOSIS_H

#include "cases/suite.h"
#include "reports/report.h"

/* Gives each failure and warning of a report that is not finished yet its finding. The cases must
 * be of this suite. The result depends on nothing but what a report stores of them. */
void diagnose(report *results, const suite *all);

#endif
