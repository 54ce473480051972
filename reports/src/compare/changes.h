/* The cases of two runs, paired by their ids. */
#ifndef REPORTS_CHANGES_H
#define REPORTS_CHANGES_H

#include "report/content.h"
#include "reports/compare.h"

typedef struct {
    report_change kind;
    const report_case *before, *after; /* one of them may be NULL */
} pairing;

typedef struct {
    pairing *items; /* those that changed */
    size_t count;
    size_t common; /* cases that both runs have */
    report_changes changes;
} pairings;

pairings pair_cases(memory_arena *arena, const report *before, const report *after);
bool is_another_crash(const report_case *before, const report_case *after);

#endif
