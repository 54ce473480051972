/* What a report holds, for the modules of this library. */
#ifndef REPORTS_CONTENT_H
#define REPORTS_CONTENT_H

#include "base/arena.h"
#include "reports/summary.h"
#include "reports/write.h"

#include <string.h>

struct report {
    memory_arena arena;
    report_header header;
    report_requirement *requirements;
    size_t requirement_count, requirement_capacity;
    json_t *requirement_places; /* each id with its place among the requirements */
    report_case *cases;
    size_t case_count, case_capacity;
    report_input *inputs;
    size_t input_count, input_capacity;
    report_standard *standards; /* those of the summary, while it is derived */
    report_summary summary;
};

/* Or NULL, but never for a case of a finished report. */
const report_requirement *requirement_named(const report *rep, const char *id);

static inline bool is_miss(const report_case *test)
{
    return test->result == REPORT_WARN || test->result == REPORT_FAIL;
}

static inline bool is_out_of_scope(const report_case *test)
{
    return test->result == REPORT_UNSUPPORTED && test->reason_kind == REPORT_NOT_CLAIMED;
}

static inline bool is_lost(const report_case *test)
{
    return test->result == REPORT_UNSUPPORTED && test->passed_in_baseline;
}

static inline bool begins_with(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

static inline bool is_extra(const report_case *test)
{
    return begins_with(test->id, REPORT_EXTRA_CASE);
}

static inline bool is_validation(const report *rep)
{
    return rep->header.scope.mode == REPORT_VALIDATE;
}

/* The steps of report_finish, in order. */
void complete_older_cases(report *rep);
void derive_standards(report *rep); /* it moves the requirements of each row together */
void derive_tallies(report *rep);
void derive_findings(report *rep);
void derive_verdicts(report *rep);
void derive_untested(report *rep);
void collect_evidence(report *rep, report_explainer *explain, void *context);

/* Also for a failure that was stored without its kind. That one stays so, since it tells a
 * comparison that the crash was named by an earlier release. */
report_kind kind_of(const report_case *test);

/* Negative if the miss `a` makes a better example than `b`. */
int compare_simplicity(const report_case *a, const report_case *b);

/* The ids of the cases with their places. `repeated` becomes an id that stands twice, or NULL. */
json_t *index_cases(const report *rep, const char **repeated);

uint64_t tally_total(report_tally tally);
uint64_t tally_in_scope(report_tally tally);
/* The counts that people are shown, in which each case stands once. */
enum {
    COLUMN_PASSED,
    COLUMN_FAILED,
    COLUMN_WARNED,
    COLUMN_UNSUPPORTED,
    COLUMN_OUT_OF_SCOPE,
    COLUMNS
};
uint64_t tally_column(report_tally tally, size_t column);

#define ORDER(a, b) (((a) > (b)) - ((a) < (b)))

#endif
