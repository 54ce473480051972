/* Counts of results: in all, by requirement, by standard, and by why a case was unsupported. */
#include <stdlib.h>
#include <string.h>

#include "report/content.h"

static const struct {
    const char *part, *title;
} titles[] = {
    {"18234-2", "Syntax, semantics and framing"},
    {"18234-3", "Service and network information"},
    {"18234-5", "Public transport information"},
    {"18234-7", "Parking information"},
    {"21219-3", "UML to binary conversion rules"},
    {"21219-6", "Message management container"},
    {"21219-7", "Location referencing container"},
    {"21219-15", "Traffic event compact"},
    {"21219-18", "Traffic flow and prediction"},
    {"21219-20", "Extended TMC location referencing"},
    {"21219-21", "Geographic location referencing"},
    {"21219-22", "OpenLR location referencing"},
    {"TPEG2-EAW", "Emergency alerts and warnings"},
};

uint64_t tally_total(report_tally tally)
{
    uint64_t total = 0;
    for (size_t i = 0; i < REPORT_RESULTS; i++)
        total += tally.of[i];
    return total;
}

report_result tally_result(report_tally tally)
{
    if (tally.of[REPORT_FAIL])
        return REPORT_FAIL;
    if (tally.of[REPORT_WARN])
        return REPORT_WARN;
    return tally.of[REPORT_PASS] ? REPORT_PASS : REPORT_UNSUPPORTED;
}

static const char *title_of(const char *part)
{
    for (size_t i = 0; i < sizeof titles / sizeof *titles; i++)
        if (strcmp(titles[i].part, part) == 0)
            return titles[i].title;
    return "";
}

static void derive_standards(report *rep)
{
    report_summary *summary = &rep->summary;
    report_standard *standards =
        arena_array(&rep->arena, rep->requirement_count, sizeof *standards);
    report_standard *last = NULL;
    for (size_t i = 0; i < rep->requirement_count; i++) {
        const char *clause = rep->requirements[i].clause;
        const char *part = arena_format(&rep->arena, "%.*s", (int)strcspn(clause, " "), clause);
        if (!last || strcmp(last->part, part) != 0) {
            last = &standards[summary->standard_count++];
            *last = (report_standard){.part = part, .title = title_of(part), .first = i};
        }
        last->count++;
        for (size_t result = 0; result < REPORT_RESULTS; result++)
            last->tally.of[result] += summary->by_requirement[i].of[result];
    }
    summary->standards = standards;
}

static int compare_texts(const void *left, const void *right)
{
    return strcmp(((const report_reason *)left)->text, ((const report_reason *)right)->text);
}

static int compare_counts(const void *left, const void *right)
{
    const report_reason *a = left;
    const report_reason *b = right;
    return a->count != b->count ? ORDER(b->count, a->count) : compare_texts(a, b);
}

static void derive_reasons(report *rep)
{
    report_reason *reasons =
        arena_array(&rep->arena, rep->summary.totals.of[REPORT_UNSUPPORTED], sizeof *reasons);
    size_t count = 0;
    for (size_t i = 0; i < rep->case_count; i++)
        if (rep->cases[i].result == REPORT_UNSUPPORTED)
            reasons[count++] = (report_reason){rep->cases[i].reason, 1};
    qsort(reasons, count, sizeof *reasons, compare_texts);
    size_t distinct = 0;
    for (size_t i = 0; i < count; i++) {
        if (distinct && compare_texts(&reasons[distinct - 1], &reasons[i]) == 0)
            reasons[distinct - 1].count++;
        else
            reasons[distinct++] = reasons[i];
    }
    qsort(reasons, distinct, sizeof *reasons, compare_counts);
    rep->summary.reasons = reasons;
    rep->summary.reason_count = distinct;
}

void derive_tallies(report *rep)
{
    report_summary *summary = &rep->summary;
    report_tally *tallies = arena_array(&rep->arena, rep->requirement_count, sizeof *tallies);
    const char **healed = arena_array(&rep->arena, rep->case_count, sizeof *healed);
    for (size_t i = 0; i < rep->case_count; i++) {
        const report_case *test = &rep->cases[i];
        tallies[requirement_named(rep, test->requirement) - rep->requirements].of[test->result]++;
        summary->totals.of[test->result]++;
        if (test->in_baseline && test->result == REPORT_FAIL)
            summary->known++;
        else if (test->in_baseline)
            healed[summary->healed.count++] = test->id;
    }
    summary->by_requirement = tallies;
    summary->healed.items = healed;
    derive_standards(rep);
    derive_reasons(rep);
}
