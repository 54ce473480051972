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
    report_summary summary;
};

/* Or NULL, but never for a case of a finished report. */
const report_requirement *requirement_named(const report *rep, const char *id);

static inline bool is_miss(const report_case *test)
{
    return test->result == REPORT_WARN || test->result == REPORT_FAIL;
}

static inline bool is_extra(const report_case *test)
{
    return strncmp(test->id, REPORT_EXTRA_CASE, strlen(REPORT_EXTRA_CASE)) == 0;
}

static inline bool is_validation(const report *rep)
{
    return rep->header.scope.mode == REPORT_VALIDATE;
}

/* The steps of report_finish, in order. */
void derive_tallies(report *rep);
void derive_findings(report *rep);
void derive_verdicts(report *rep);
void collect_evidence(report *rep, report_explainer *explain, void *context);

/* Negative if the miss `a` makes a better example than `b`. */
int compare_simplicity(const report_case *a, const report_case *b);

/* The ids of the cases with their places. `repeated` becomes an id that stands twice, or NULL. */
json_t *index_cases(const report *rep, const char **repeated);

uint64_t tally_total(report_tally tally);
/* The worst miss; else a pass if anything passed; else unsupported. */
report_result tally_result(report_tally tally);

#define ORDER(a, b) (((a) > (b)) - ((a) < (b)))

#endif
