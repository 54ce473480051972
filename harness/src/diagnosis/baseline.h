/* A baseline: the cases that a subject is known to fail and how, and those that it passed.
 * docs/ci.md has the format. */
#ifndef DIAGNOSIS_BASELINE_H
#define DIAGNOSIS_BASELINE_H

#include "base/failure.h"
#include "judge/judge.h"
#include "reports/report.h"

enum { BASELINE_VERSION = 2, BASELINE_MAX_SIZE = 64 * 1024 * 1024 };

typedef struct baseline baseline;

/* How a case fails. In an entry, no kind or an empty cause stands for any. */
typedef struct {
    report_kind kind;
    char cause[160];
} failure_mode;

/* `fault` is NULL for a wrong result. */
failure_mode failure_mode_of(const subject_fault *fault, const char *cause);
const char *failure_kind_phrase(report_kind kind); /* as "a crash" */
/* A failure of the entry's kind or a milder one, and of a crash, the same crash. */
bool failure_mode_covers(const failure_mode *entry, const failure_mode *now);

/* NULL on failure. With `may_be_new`, a file that does not exist is an empty baseline. */
baseline *baseline_read(const char *path, const suite *all, bool may_be_new, failure *why);
void baseline_free(baseline *known);

/* The entry of a case of the suite or of an extra one, or NULL. */
const failure_mode *baseline_entry(const baseline *known, const char *id);
bool baseline_passed(const baseline *known, const test_case *test);
/* Its entries that name no case. */
report_strings baseline_stale(const baseline *known);
/* Whether it has lines of version 1, which cannot tell a crash from a wrong result. */
bool baseline_is_outdated(const baseline *known);

/* `mode` is NULL for a case that did not fail. */
void baseline_set(baseline *known, const char *id, const failure_mode *mode, bool passed);

typedef struct {
    size_t added, removed;
} baseline_changes;

/* Writes it back without the stale entries. Comments and the order of entries stay. */
bool baseline_write(const baseline *known, baseline_changes *changes, failure *why);

#endif
