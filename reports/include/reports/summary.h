/* What follows from a finished report's cases. It is derived in one place and never read from a
 * file, so a stored report, merged shards and a whole run all say the same. */
#ifndef REPORTS_SUMMARY_H
#define REPORTS_SUMMARY_H

#include "reports/report.h"

typedef struct {
    uint64_t of[REPORT_RESULTS];
    uint64_t out_of_scope, not_reported; /* among the unsupported */
    uint64_t survived;                   /* among the passes: those of robustness */
} report_tally;

/* What the cases of a requirement or a row show. Those that are out of scope do not count. */
typedef enum {
    STANDING_MET,
    STANDING_FAILED,
    STANDING_WARNED,
    STANDING_MOSTLY_UNJUDGED, /* some passed, but more were unsupported */
    STANDING_ROBUSTNESS_ONLY, /* a row whose passes show no content */
    STANDING_UNJUDGED,
    STANDING_OUT_OF_SCOPE,
    STANDING_NOT_TESTED, /* it had no case */
    STANDINGS
} report_standing;

report_standing requirement_standing(report_tally tally);
/* Of a standard or a role. */
report_standing row_standing(report_tally tally);

/* Misses that probably come of one bug. */
typedef struct {
    const char *title;
    const report_requirement *requirement; /* the one that the bug breaks */
    const report_case *const *cases; /* failures first, then the simplest: [0] is the example */
    size_t count;
    size_t failures;
    size_t known; /* failures that the baseline lists */
} report_finding;

/* A row of results: a standard, or rules that the applications share. */
typedef struct {
    const char *part, *title; /* the title is empty for a standard that we do not know */
    bool shared;              /* then `part` is the prefix of its ids, and names no standard */
    size_t first, count;      /* its requirements */
    report_tally tally;
} report_standard;

typedef struct {
    report_role role;
    const char *title;
    report_tally tally;
} report_role_total;

/* Why cases were not judged. */
typedef struct {
    const char *text;
    uint64_t count;
} report_reason;

typedef struct {
    const report_reason *items; /* the commonest first */
    size_t count;
    uint64_t cases;
} report_reasons;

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
    const report_role_total *roles; /* none for `validate` */
    size_t role_count;
    const report_finding *findings; /* new failures, known ones, warnings; then the largest */
    size_t finding_count;
    report_reasons out_of_scope, unjudged; /* together, the unsupported cases */
    uint64_t known;                        /* failures that the baseline lists */
    report_strings healed;                 /* cases that it lists and that did not fail */
    report_strings lost; /* cases that passed when it was written, and are no longer judged */

    bool success; /* for CI */
    const char *success_text;
    report_lab_verdict lab;
    const char *lab_label, *lab_text;
    report_strings limits;   /* a sentence for each thing that narrows the lab verdict */
    report_strings untested; /* sentences on what was not judged, and why */
} report_summary;

const report_summary *report_summary_of(const report *rep);

#endif
