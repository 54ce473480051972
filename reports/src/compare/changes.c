/* What changed from one run to the next. */
#include "compare/changes.h"

/* The release that began to store kinds also renamed crashes, so older causes do not compare. */
bool is_another_crash(const report_case *before, const report_case *after)
{
    return before && after && before->kind && after->kind && kind_of(before) == REPORT_CRASH &&
           kind_of(after) == REPORT_CRASH && strcmp(before->cause, after->cause) != 0;
}

static report_change change_of_failure(const report_case *before, const report_case *after)
{
    if (kind_of(before) != kind_of(after))
        return kind_of(after) == REPORT_WRONG ? CHANGE_OTHER : CHANGE_REGRESSED;
    return is_another_crash(before, after) ? CHANGE_REGRESSED : CHANGE_NONE;
}

/* An extra case exists only when it fails, so its absence was a pass. */
static report_change change_of_new_case(const report_case *test)
{
    bool worse = test->result == REPORT_FAIL && (is_extra(test) || kind_of(test) == REPORT_CRASH);
    return worse ? CHANGE_REGRESSED : CHANGE_ADDED;
}

static report_change change_between(const report_case *before, const report_case *after)
{
    if (!before || !after)
        return before ? CHANGE_REMOVED : change_of_new_case(after);
    if (before->result == after->result)
        return after->result == REPORT_FAIL ? change_of_failure(before, after) : CHANGE_NONE;
    if (before->result == REPORT_PASS || after->result == REPORT_FAIL)
        return CHANGE_REGRESSED;
    return is_miss(before) && after->result == REPORT_PASS ? CHANGE_FIXED : CHANGE_OTHER;
}

static void add_pair(pairings *pairs, const report_case *before, const report_case *after)
{
    report_change kind = change_between(before, after);
    pairs->changes.of[kind]++;
    pairs->common += before && after;
    if (kind != CHANGE_NONE)
        pairs->items[pairs->count++] = (pairing){kind, before, after};
}

pairings pair_cases(memory_arena *arena, const report *before, const report *after)
{
    pairings pairs = {
        .items = arena_array(arena, before->case_count + after->case_count, sizeof(pairing))};
    const char *repeated = NULL;
    json_t *unpaired = index_cases(before, &repeated);
    for (size_t i = 0; i < after->case_count; i++) {
        const report_case *test = &after->cases[i];
        const json_t *place = json_object_get(unpaired, test->id);
        add_pair(&pairs, place ? &before->cases[json_integer_value(place)] : NULL, test);
        json_object_del(unpaired, test->id);
    }
    for (size_t i = 0; i < before->case_count; i++)
        if (json_object_get(unpaired, before->cases[i].id))
            add_pair(&pairs, &before->cases[i], NULL);
    json_decref(unpaired);
    return pairs;
}

bool report_compare(const report *before, const report *after, report_changes *changes,
                    failure *why)
{
    memory_arena scratch = {0};
    pairings pairs = pair_cases(&scratch, before, after);
    *changes = pairs.changes;
    arena_free(&scratch);
    return pairs.common || failure_in_content(why, "the two reports have no case in common");
}
