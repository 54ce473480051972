/* A baseline: the cases that a subject is known to fail, one id to a line. */
#ifndef RUN_BASELINE_H
#define RUN_BASELINE_H

#include "base/failure.h"
#include "cases/suite.h"
#include "reports/report.h"

enum { BASELINE_VERSION = 1, BASELINE_MAX_SIZE = 64 * 1024 * 1024 };

typedef struct baseline baseline;

/* NULL on failure. With `may_be_new`, a file that does not exist is an empty baseline. */
baseline *baseline_read(const char *path, const suite *all, bool may_be_new, failure *why);
void baseline_free(baseline *known);

bool baseline_lists(const baseline *known, const test_case *test);
/* Its entries that name no case. */
report_strings baseline_stale(const baseline *known);

void baseline_set(baseline *known, const test_case *test, bool fails);
/* The same for a case whose id begins with REPORT_EXTRA_CASE. Its absence from a run proves
 * nothing. */
bool baseline_lists_extra(const baseline *known, const char *id);
void baseline_add_extra(baseline *known, const char *id);

typedef struct {
    size_t added, removed;
} baseline_changes;

/* Writes it back without the stale entries. Comments and the order of lines stay. */
bool baseline_write(const baseline *known, baseline_changes *changes, failure *why);

#endif
