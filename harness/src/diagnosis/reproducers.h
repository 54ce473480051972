/* The input of each finding, as a file beside the report. */
#ifndef DIAGNOSIS_REPRODUCERS_H
#define DIAGNOSIS_REPRODUCERS_H

#include "base/failure.h"
#include "cases/suite.h"
#include "reports/report.h"

/* Writes the example of each finding of a finished report: its bytes, or else its request. */
bool reproducers_save(const report *results, const suite *all, const char *directory, failure *why);

#endif
