/* The two verdicts: one for a lab, on the subject, and one for CI, on what has changed. */
#include <inttypes.h>

#include "report/words.h"

enum { MAX_SENTENCES = 8 };

typedef struct {
    memory_arena *arena;
    const char *items[MAX_SENTENCES];
    size_t count;
} sentences;

#define SAY(list, ...) ((list)->items[(list)->count++] = arena_format((list)->arena, __VA_ARGS__))

/* A profile says what is left out, so only the rest is held against the subject. */
static void limit_if_mostly_unjudged(const report *rep, sentences *limits)
{
    const report_tally *totals = &rep->summary.totals;
    bool has_claim = rep->header.scope.profile != NULL;
    uint64_t excused = has_claim ? totals->out_of_scope + totals->not_reported : 0;
    uint64_t unjudged = totals->of[REPORT_UNSUPPORTED] - excused, all = rep->case_count - excused;
    const char *state = has_claim              ? "within the claim were not judged"
                        : totals->out_of_scope ? "were unsupported or out of scope"
                                               : "were unsupported";
    if (unjudged > all / 2)
        SAY(limits, "Most %ss %s: %s of %s.", say_unit(rep), state,
            say_number(limits->arena, unjudged), say_number(limits->arena, all));
}

static void derive_limits(report *rep)
{
    const report_scope *scope = &rep->header.scope;
    memory_arena *arena = &rep->arena;
    sentences limits = {.arena = arena};
    if (*scope->partial)
        SAY(&limits, "The run is partial: %s.", scope->partial);
    if (scope->shards > 1)
        SAY(&limits, "This is shard %" PRIu64 " of %" PRIu64 ".", scope->shard, scope->shards);
    if (scope->only.count)
        SAY(&limits, "The run was filtered: only %s.", say_list(arena, scope->only, ", "));
    if (scope->skip.count)
        SAY(&limits, "The run was filtered: without %s.", say_list(arena, scope->skip, ", "));
    if (scope->quick)
        SAY(&limits, "Only the quick selection of cases was run.");
    if (*scope->feed)
        SAY(&limits, "The subject was fed %s, and cases that this cannot carry were not run.",
            scope->feed);
    if (scope->scids.count)
        SAY(&limits, "The subject's SCIDs are fixed (%s), so routing by the SNI was not tested.",
            say_list(arena, scope->scids, ", "));
    limit_if_mostly_unjudged(rep, &limits);
    if (scope->mode == REPORT_EXEC)
        SAY(&limits, "Only what the command prints was judged; an adapter reaches every field.");
    rep->summary.limits.items = arena_copy(arena, limits.items, limits.count, sizeof(char *));
    rep->summary.limits.count = limits.count;
}

/* "3 of 7 cases" */
static const char *say_share(report *rep, report_result result)
{
    const report_tally *totals = &rep->summary.totals;
    memory_arena *arena = &rep->arena;
    bool narrowed = rep->header.scope.profile && totals->out_of_scope;
    return arena_format(
        arena, "%s of %s%s", say_number(arena, totals->of[result]),
        say_count(arena, narrowed ? tally_in_scope(*totals) : rep->case_count, say_unit(rep)),
        narrowed ? " in scope" : "");
}

/* Where the warnings are, as the findings that have failures may hold some of them. */
static const char *say_warnings(report *rep, size_t failing)
{
    const report_summary *summary = &rep->summary;
    memory_arena *arena = &rep->arena;
    uint64_t all = summary->totals.of[REPORT_WARN], apart = 0;
    for (size_t i = failing; i < summary->finding_count; i++)
        apart += summary->findings[i].count;
    const char *opening =
        arena_format(arena, "%s gave a warning", say_count(arena, all, say_unit(rep)));
    const char *same = failing == 1 ? "that finding" : "those findings";
    const char *others = say_count(arena, summary->finding_count - failing, "other finding");
    if (apart == 0 || apart == all)
        return arena_format(arena, "%s, in %s.", opening, apart ? others : same);
    return arena_format(arena, "%s: %s in %s, and %s in %s.", opening,
                        say_number(arena, all - apart), same, say_number(arena, apart), others);
}

static const char *say_failures(report *rep)
{
    const report_summary *summary = &rep->summary;
    memory_arena *arena = &rep->arena;
    size_t findings = 0;
    while (findings < summary->finding_count && summary->findings[findings].failures)
        findings++;
    const char *text = arena_format(arena, "%s failed, in %s.", say_share(rep, REPORT_FAIL),
                                    say_count(arena, findings, "finding"));
    return summary->totals.of[REPORT_WARN]
               ? arena_format(arena, "%s %s", text, say_warnings(rep, findings))
               : text;
}

static void derive_lab_verdict(report *rep)
{
    static const char *const labels[] = {[LAB_PASS] = "PASS",
                                         [LAB_LIMITED] = "PASS, LIMITED SCOPE",
                                         [LAB_INCONCLUSIVE] = "INCONCLUSIVE",
                                         [LAB_FAIL] = "FAIL"};
    report_summary *summary = &rep->summary;
    memory_arena *arena = &rep->arena;
    const uint64_t *totals = summary->totals.of;
    if (totals[REPORT_FAIL]) {
        summary->lab = LAB_FAIL;
        summary->lab_text = say_failures(rep);
    } else if (!totals[REPORT_PASS]) {
        summary->lab = LAB_INCONCLUSIVE;
        summary->lab_text = "Nothing passed, so the run shows nothing about the subject.";
    } else if (*rep->header.scope.partial) {
        summary->lab = LAB_INCONCLUSIVE;
        summary->lab_text = "Nothing had failed when the run stopped.";
    } else {
        summary->lab = summary->limits.count ? LAB_LIMITED : LAB_PASS;
        summary->lab_text =
            arena_format(arena, "%s passed, and none failed.", say_share(rep, REPORT_PASS));
    }
    summary->lab_label = labels[summary->lab];
}

static void derive_ci_verdict(report *rep)
{
    const report_scope *scope = &rep->header.scope;
    report_summary *summary = &rep->summary;
    memory_arena *arena = &rep->arena;
    uint64_t fresh = summary->totals.of[REPORT_FAIL] - summary->known;
    sentences faults = {.arena = arena};
    if (fresh)
        SAY(&faults, "%s.", say_count(arena, fresh, *scope->baseline ? "new failure" : "failure"));
    if (summary->healed.count)
        SAY(&faults, "%s in the baseline did not fail.",
            say_count(arena, summary->healed.count, "case"));
    if (summary->lost.count)
        SAY(&faults, "%s passed when the baseline was written, and %s no longer judged.",
            say_count(arena, summary->lost.count, "case"), summary->lost.count == 1 ? "is" : "are");
    if (scope->stale.count)
        SAY(&faults, "%s in the baseline named no case.",
            say_count(arena, scope->stale.count, "line"));
    if (!summary->totals.of[REPORT_PASS])
        SAY(&faults, "Nothing passed.");
    if (*scope->partial)
        SAY(&faults, "The run is partial.");
    summary->success = faults.count == 0;
    if (summary->success && summary->known)
        SAY(&faults, "No new failure; %s.", say_count(arena, summary->known, "known failure"));
    else if (summary->success)
        SAY(&faults, "No failure.");
    summary->success_text = say_list(arena, (report_strings){faults.items, faults.count}, " ");
}

void derive_verdicts(report *rep)
{
    derive_limits(rep);
    derive_lab_verdict(rep);
    derive_ci_verdict(rep);
}
