/* Which findings a case or a requirement belongs to. Each result lives in `arena`. */
#ifndef REPORTS_MEMBERSHIP_H
#define REPORTS_MEMBERSHIP_H

#include "report/content.h"

typedef struct {
    const report_finding **items;
    size_t count;
} finding_list;

/* In step with the cases; NULL for one that is no miss. */
const report_finding **findings_by_case(memory_arena *arena, const report *rep);
/* In step with the requirements: the findings of each one's misses, those of failures first. */
const finding_list *findings_by_requirement(memory_arena *arena, const report *rep);

/* As people see it, from 1. */
static inline size_t finding_number(const report *rep, const report_finding *finding)
{
    return (size_t)(finding - rep->summary.findings) + 1;
}

#endif
