#include "report/membership.h"

const report_finding **findings_by_case(memory_arena *arena, const report *rep)
{
    const report_finding **owners = arena_array(arena, rep->case_count, sizeof(report_finding *));
    for (size_t i = 0; i < rep->summary.finding_count; i++) {
        const report_finding *finding = &rep->summary.findings[i];
        for (size_t k = 0; k < finding->count; k++)
            owners[finding->cases[k] - rep->cases] = finding;
    }
    return owners;
}

static void add_once(finding_list *list, const report_finding *finding)
{
    for (size_t i = list->count; i-- > 0;)
        if (list->items[i] == finding)
            return;
    list->items[list->count++] = finding;
}

static void add_findings(finding_list *lists, const report *rep, report_result result)
{
    for (size_t i = 0; i < rep->summary.finding_count; i++) {
        const report_finding *finding = &rep->summary.findings[i];
        for (size_t k = 0; k < finding->count; k++) {
            const report_case *test = finding->cases[k];
            if (test->result == result)
                add_once(&lists[requirement_named(rep, test->requirement) - rep->requirements],
                         finding);
        }
    }
}

const finding_list *findings_by_requirement(memory_arena *arena, const report *rep)
{
    finding_list *lists = arena_array(arena, rep->requirement_count, sizeof *lists);
    for (size_t i = 0; i < rep->requirement_count; i++) {
        const uint64_t *results = rep->summary.by_requirement[i].of;
        lists[i].items = arena_array(arena, results[REPORT_FAIL] + results[REPORT_WARN],
                                     sizeof(report_finding *));
    }
    add_findings(lists, rep, REPORT_FAIL);
    add_findings(lists, rep, REPORT_WARN);
    return lists;
}
