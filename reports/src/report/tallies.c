/* Counts of results: in all, by requirement, row and role, and by why a case was not judged. */
#include <stdlib.h>
#include <string.h>

#include "report/content.h"

uint64_t tally_total(report_tally tally)
{
    uint64_t total = 0;
    for (size_t i = 0; i < REPORT_RESULTS; i++)
        total += tally.of[i];
    return total;
}

uint64_t tally_in_scope(report_tally tally)
{
    return tally_total(tally) - tally.out_of_scope;
}

uint64_t tally_column(report_tally tally, size_t column)
{
    switch (column) {
    case COLUMN_PASSED:
        return tally.of[REPORT_PASS];
    case COLUMN_FAILED:
        return tally.of[REPORT_FAIL];
    case COLUMN_WARNED:
        return tally.of[REPORT_WARN];
    case COLUMN_UNSUPPORTED:
        return tally.of[REPORT_UNSUPPORTED] - tally.out_of_scope;
    default:
        return tally.out_of_scope;
    }
}

report_standing requirement_standing(report_tally tally)
{
    uint64_t unjudged = tally_column(tally, COLUMN_UNSUPPORTED);
    if (tally.of[REPORT_FAIL])
        return STANDING_FAILED;
    if (tally.of[REPORT_WARN])
        return STANDING_WARNED;
    if (tally.of[REPORT_PASS])
        return unjudged > tally.of[REPORT_PASS] ? STANDING_MOSTLY_UNJUDGED : STANDING_MET;
    if (unjudged)
        return STANDING_UNJUDGED;
    return tally.out_of_scope ? STANDING_OUT_OF_SCOPE : STANDING_NOT_TESTED;
}

report_standing row_standing(report_tally tally)
{
    report_standing standing = requirement_standing(tally);
    return standing == STANDING_MET && tally.survived == tally.of[REPORT_PASS]
               ? STANDING_ROBUSTNESS_ONLY
               : standing;
}

static void count_case(report_tally *tally, const report_case *test,
                       const report_requirement *requirement)
{
    tally->of[test->result]++;
    tally->out_of_scope += is_out_of_scope(test);
    tally->not_reported +=
        test->result == REPORT_UNSUPPORTED && test->reason_kind == REPORT_NOT_REPORTED;
    tally->survived += test->result == REPORT_PASS && strcmp(requirement->level, "robustness") == 0;
}

static void add_tally(report_tally *sum, const report_tally *more)
{
    for (size_t i = 0; i < REPORT_RESULTS; i++)
        sum->of[i] += more->of[i];
    sum->out_of_scope += more->out_of_scope;
    sum->not_reported += more->not_reported;
    sum->survived += more->survived;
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

static report_reasons reasons_of(report *rep, bool out_of_scope)
{
    report_reason *reasons =
        arena_array(&rep->arena, rep->summary.totals.of[REPORT_UNSUPPORTED], sizeof *reasons);
    size_t count = 0;
    for (size_t i = 0; i < rep->case_count; i++) {
        const report_case *test = &rep->cases[i];
        if (test->result == REPORT_UNSUPPORTED && is_out_of_scope(test) == out_of_scope)
            reasons[count++] = (report_reason){test->reason, 1};
    }
    qsort(reasons, count, sizeof *reasons, compare_texts);
    size_t distinct = 0;
    for (size_t i = 0; i < count; i++) {
        if (distinct && compare_texts(&reasons[distinct - 1], &reasons[i]) == 0)
            reasons[distinct - 1].count++;
        else
            reasons[distinct++] = reasons[i];
    }
    qsort(reasons, distinct, sizeof *reasons, compare_counts);
    return (report_reasons){reasons, distinct, count};
}

static void derive_roles(report *rep)
{
    static const report_role_total blank[] = {{REPORT_DECODER, .title = "Decoding"},
                                              {REPORT_ENCODER, .title = "Encoding"},
                                              {REPORT_RECEIVER, .title = "Receiving"}};
    if (is_validation(rep))
        return;
    rep->summary.role_count = sizeof blank / sizeof *blank;
    report_role_total *roles =
        arena_copy(&rep->arena, blank, rep->summary.role_count, sizeof *blank);
    for (size_t i = 0; i < rep->case_count; i++) {
        const report_case *test = &rep->cases[i];
        count_case(&roles[test->role - REPORT_DECODER].tally, test,
                   requirement_named(rep, test->requirement));
    }
    rep->summary.roles = roles;
}

static void derive_baseline_changes(report *rep)
{
    report_summary *summary = &rep->summary;
    const char **healed = arena_array(&rep->arena, rep->case_count, sizeof *healed);
    const char **lost = arena_array(&rep->arena, rep->case_count, sizeof *lost);
    for (size_t i = 0; i < rep->case_count; i++) {
        const report_case *test = &rep->cases[i];
        if (test->in_baseline && test->result == REPORT_FAIL)
            summary->known++;
        else if (test->in_baseline)
            healed[summary->healed.count++] = test->id;
        if (is_lost(test))
            lost[summary->lost.count++] = test->id;
    }
    summary->healed.items = healed;
    summary->lost.items = lost;
}

void derive_tallies(report *rep)
{
    report_summary *summary = &rep->summary;
    report_tally *tallies = arena_array(&rep->arena, rep->requirement_count, sizeof *tallies);
    for (size_t i = 0; i < rep->case_count; i++) {
        const report_requirement *requirement = requirement_named(rep, rep->cases[i].requirement);
        count_case(&tallies[requirement - rep->requirements], &rep->cases[i], requirement);
    }
    summary->by_requirement = tallies;
    for (size_t i = 0; i < summary->standard_count; i++) {
        report_standard *standard = &rep->standards[i];
        for (size_t k = 0; k < standard->count; k++)
            add_tally(&standard->tally, &tallies[standard->first + k]);
        add_tally(&summary->totals, &standard->tally);
    }
    summary->out_of_scope = reasons_of(rep, true);
    summary->unjudged = reasons_of(rep, false);
    derive_roles(rep);
    derive_baseline_changes(rep);
}
