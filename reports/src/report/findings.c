/* Groups misses as the diagnosis did, or by cause, so that one bug reads as one finding. */
#include <stdlib.h>
#include <string.h>

#include "report/content.h"

int compare_simplicity(const report_case *a, const report_case *b)
{
    if (a->result != b->result)
        return a->result == REPORT_FAIL ? -1 : 1;
    /* A new failure must not hide behind a known one with the same cause. */
    if (a->in_baseline != b->in_baseline)
        return a->in_baseline ? 1 : -1;
    if (!*a->reproducer != !*b->reproducer)
        return *a->reproducer ? -1 : 1;
    /* Its summary speaks of what it adds to its control, which is not what went wrong. */
    if (a->follows_control != b->follows_control)
        return a->follows_control ? 1 : -1;
    return a->size != b->size ? ORDER(a->size, b->size) : ORDER(a, b);
}

static int compare_causes(const report_case *a, const report_case *b)
{
    if (*a->finding || *b->finding)
        return strcmp(a->finding, b->finding);
    int order = strcmp(a->cause, b->cause);
    return order || *a->cause ? order : strcmp(a->requirement, b->requirement);
}

static int compare_misses(const void *left, const void *right)
{
    const report_case *a = *(const report_case *const *)left;
    const report_case *b = *(const report_case *const *)right;
    int order = compare_causes(a, b);
    return order ? order : compare_simplicity(a, b);
}

static int urgency(const report_finding *finding)
{
    return (finding->failures > 0) + (finding->failures > finding->known);
}

static int compare_findings(const void *left, const void *right)
{
    const report_finding *a = left;
    const report_finding *b = right;
    if (urgency(a) != urgency(b))
        return urgency(b) - urgency(a);
    return a->count != b->count ? ORDER(b->count, a->count) : ORDER(a->cases[0], b->cases[0]);
}

static report_finding begin_finding(const report *rep, const report_case *const *cases)
{
    const report_case *example = cases[0];
    const report_requirement *own = requirement_named(rep, example->requirement),
                             *blamed = requirement_named(rep, example->blames);
    return (report_finding){.title = *example->finding  ? example->finding
                                     : *example->reason ? example->reason
                                                        : own->summary,
                            .requirement = blamed ? blamed : own,
                            .cases = cases};
}

void derive_findings(report *rep)
{
    report_summary *summary = &rep->summary;
    size_t most = summary->totals.of[REPORT_WARN] + summary->totals.of[REPORT_FAIL];
    const report_case **misses = arena_array(&rep->arena, most, sizeof(report_case *));
    size_t count = 0;
    for (size_t i = 0; i < rep->case_count; i++)
        if (is_miss(&rep->cases[i]))
            misses[count++] = &rep->cases[i];
    qsort(misses, count, sizeof(report_case *), compare_misses);

    report_finding *findings = arena_array(&rep->arena, count, sizeof *findings);
    report_finding *last = NULL;
    for (size_t i = 0; i < count; i++) {
        if (!last || compare_causes(last->cases[0], misses[i]) != 0) {
            last = &findings[summary->finding_count++];
            *last = begin_finding(rep, &misses[i]);
        }
        bool failed = misses[i]->result == REPORT_FAIL;
        last->count++;
        last->failures += failed;
        last->known += failed && misses[i]->in_baseline;
    }
    qsort(findings, summary->finding_count, sizeof *findings, compare_findings);
    summary->findings = findings;
}
