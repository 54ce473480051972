/* What follows from a finished report's cases. It is derived in one place and never read from a
 * file, so a stored report, merged shards and a whole run all say the same. */
#ifndef REPORTS_SUMMARY_H
#define REPORTS_SUMMARY_H

#include "reports/report.h"

typedef struct {
    uint64_t of[REPORT_RESULTS];
} report_tally;

/* Misses that share a cause. */
typedef struct {
    const report_case *const *cases; /* failures first, then the simplest: [0] is the example */
    size_t count;
    size_t failures;
    size_t known; /* failures that the baseline lists */
} report_finding;

typedef struct {
    const char *part, *title; /* the title is empty for a standard that we do not know */
    size_t first, count;      /* its requirements */
    report_tally tally;
} report_standard;

/* Why cases were unsupported. */
typedef struct {
    const char *text;
    uint64_t count;
} report_reason;

/* It ignores baselines. */
typedef enum {
    LAB_PASS,
    LAB_LIMITED,      /* nothing failed, but the scope was narrowed */
    LAB_INCONCLUSIVE, /* nothing failed, but nothing passed or the run stopped early */
    LAB_FAIL
} report_lab_verdict;

typedef struct {
    report_tally totals;
    const report_tally *by_requirement; /* in step with the requirements */
    const report_standard *standards;
    size_t standard_count;
    const report_finding *findings; /* new failures, known ones, warnings; then the largest */
    size_t finding_count;
    const report_reason *reasons; /* the commonest first */
    size_t reason_count;
    uint64_t known;        /* failures that the baseline lists */
    report_strings healed; /* cases that it lists and that did not fail */

    bool success; /* for CI */
    const char *success_text;
    report_lab_verdict lab;
    const char *lab_label, *lab_text;
    report_strings limits; /* a sentence for each thing that narrows the lab verdict */
} report_summary;

const report_summary *report_summary_of(const report *rep);

#endif
