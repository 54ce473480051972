/* The input of each finding, as a file beside the report. */
#ifndef DIAGNOSIS_REPRODUCERS_H
#define DIAGNOSIS_REPRODUCERS_H

#include "base/failure.h"
#include "diagnosis/spectrum.h"
#include "diagnosis/trial.h"
#include "reports/report.h"

/* Writes the example of each finding of a finished report: its bytes, or else its request. Those
 * of an earlier report are removed. */
bool reproducers_save(const report *results, const suite *all, const char *directory, failure *why);

/* Replaces the saved streams of new findings by shorter ones with which the subject has the same
 * fault. `causes` is from diagnose. What the subject does here is in no report, so call
 * driver_finish first. False only if a file cannot be written. */
bool reproducers_minimise(const report *results, const condition *causes, trial_bench *bench,
                          bool quick, const char *directory, failure *why);

#endif
