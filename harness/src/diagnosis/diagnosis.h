/* From failed cases to findings. docs/architecture.md has the method. */
#ifndef DIAGNOSIS_DIAGNOSIS_H
#define DIAGNOSIS_DIAGNOSIS_H

#include "diagnosis/spectrum.h"
#include "reports/report.h"

/* Gives each failure and warning of a report that is not finished yet its finding. The cases must
 * be of this suite. The result depends on nothing but what a report stores of them.
 * `causes` is NULL, or gets the condition of each finding at the index of its example. */
void diagnose(report *results, const suite *all, bool is_shard, condition *causes);
/* Diagnoses a report and finishes it. */
void diagnosis_finish(report *results, const report_header *header, const suite *all,
                      condition *causes);
/* The suite that a stored run had, or NULL if these models or this tpegcheck give another. */
suite *diagnosis_restore_suite(const report_header *header, const tpeg_registry *registry);

#endif
