/* A run as a report. */
#ifndef RUN_RECORD_H
#define RUN_RECORD_H

#include "diagnosis/spectrum.h"
#include "judge/judge.h"
#include "reports/report.h"
#include "run/settings.h"
#include "subject/sequence.h"

#include <time.h>

/* A report that holds the requirements on decoders, encoders and receivers, and no case yet. */
report *record_start(const suite *all);

typedef enum {
    STANDING_NONE,
    STANDING_LISTED, /* the baseline expects it to fail, and no worse than it did */
    STANDING_LOST    /* it passed when the baseline was written, and is now not judged */
} baseline_standing;

void record_case(report *results, const run_settings *settings, const test_case *test,
                 const subject_result *result, const verdict *judged, baseline_standing standing);
/* `path` names the file of its requests, or is NULL. */
void record_sequence(report *results, const run_settings *settings, const suite *all,
                     const char *id, const sequence_fault *found, const char *path,
                     bool in_baseline);

typedef struct {
    const json_t *hello;
    const case_judge *judge;
    time_t started;
    double seconds;
    size_t selected; /* over all shards */
    const char *partial;
    report_strings stale;
    condition *causes; /* filled in by diagnose, or NULL */
} run_facts;

void record_finish(report *results, const run_settings *settings, const suite *all,
                   const run_facts *facts);

report_result record_result(case_result result);

#endif
