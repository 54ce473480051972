/* What changed from one run to the next. */
#include <stdlib.h>
#include <string.h>

#include "compare/document.h"
#include "report/fields.h"
#include "report/words.h"

enum { ROWS_SHOWN = 20 };

typedef struct {
    report_change kind;
    const report_case *before, *after; /* one of them may be NULL */
    const report_case *latest;
    const report_requirement *requirement;
} pairing;

typedef struct {
    pairing *items;
    size_t count;
    size_t common; /* cases that both runs have */
    report_changes changes;
} pairings;

/* The release that began to store kinds also renamed crashes, so older causes do not compare. */
static bool is_another_crash(const report_case *before, const report_case *after)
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

static void add_pair(pairings *pairs, const report *owner, const report_case *before,
                     const report_case *after)
{
    const report_case *latest = after ? after : before;
    report_change kind = change_between(before, after);
    pairs->changes.of[kind]++;
    pairs->common += before && after;
    if (kind != CHANGE_NONE)
        pairs->items[pairs->count++] =
            (pairing){kind, before, after, latest, requirement_named(owner, latest->requirement)};
}

static pairings pair_cases(memory_arena *arena, const report *before, const report *after)
{
    pairings pairs = {
        .items = arena_array(arena, before->case_count + after->case_count, sizeof(pairing))};
    const char *repeated = NULL;
    json_t *unpaired = index_cases(before, &repeated);
    for (size_t i = 0; i < after->case_count; i++) {
        const report_case *test = &after->cases[i];
        const json_t *place = json_object_get(unpaired, test->id);
        add_pair(&pairs, after, place ? &before->cases[json_integer_value(place)] : NULL, test);
        json_object_del(unpaired, test->id);
    }
    for (size_t i = 0; i < before->case_count; i++)
        if (json_object_get(unpaired, before->cases[i].id))
            add_pair(&pairs, before, &before->cases[i], NULL);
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

static const char *result_of(const report_case *test)
{
    if (!test)
        return "absent";
    if (kind_of(test) == REPORT_CRASH || kind_of(test) == REPORT_HANG)
        return kind_names[kind_of(test)];
    return is_out_of_scope(test) ? "out of scope" : result_names[test->result];
}

/* Equal for the cases that share a row. */
static int compare_rows(const pairing *a, const pairing *b)
{
    int order = ORDER(a->kind, b->kind);
    order = order ? order : strverscmp(a->requirement->clause, b->requirement->clause);
    order = order ? order : strcmp(result_of(a->before), result_of(b->before));
    return order ? order : strcmp(result_of(a->after), result_of(b->after));
}

static int compare_pairs(const void *left, const void *right)
{
    const pairing *a = left;
    const pairing *b = right;
    int order = compare_rows(a, b);
    return order ? order : compare_simplicity(a->latest, b->latest);
}

static void add_row(document_writer *page, const pairing *example, size_t count)
{
    memory_arena *scratch = page->printer.scratch;
    const char *reason = example->latest->reason;
    if (!*reason && example->before)
        reason = example->before->reason;
    document_add(page, INK_PLAIN, example->requirement->clause);
    document_add(page, INK_PLAIN, say_number(scratch, count));
    document_add(page, example->after ? result_ink(example->after->result) : INK_FAINT,
                 arena_format(scratch, "%s → %s%s", result_of(example->before),
                              is_another_crash(example->before, example->after) ? "another " : "",
                              result_of(example->after)));
    document_add(page, INK_PLAIN, example->latest->id);
    document_add(page, INK_PLAIN, reason);
}

/* The pairs of one kind, a row for each clause. */
static void put_kind(document_writer *page, const pairing *pairs, size_t count)
{
    static const char *const headings[] = {[CHANGE_REGRESSED] = "Regressed",
                                           [CHANGE_FIXED] = "Fixed",
                                           [CHANGE_OTHER] = "Otherwise changed",
                                           [CHANGE_ADDED] = "Only in the later run",
                                           [CHANGE_REMOVED] = "Only in the earlier run"};
    static const char *const columns[] = {"Clause", "Cases", "Result", "Example", "Reason"};
    memory_arena *scratch = page->printer.scratch;
    bool verbose = page->printer.style.verbose;
    document_heading(page, arena_format(scratch, "%s: %s", headings[pairs->kind],
                                        say_count(scratch, count, "case")));
    for (size_t i = 0; i < sizeof columns / sizeof *columns; i++)
        document_add(page, INK_PLAIN, columns[i]);
    size_t done = 0;
    for (size_t row = 0; done < count && (verbose || row < ROWS_SHOWN); row++) {
        size_t same = 1;
        while (!verbose && done + same < count &&
               compare_rows(&pairs[done], &pairs[done + same]) == 0)
            same++;
        add_row(page, &pairs[done], same);
        done += same;
    }
    if (done < count) {
        const char *rest[] = {"others", say_number(scratch, count - done), "", "", ""};
        for (size_t i = 0; i < sizeof rest / sizeof *rest; i++)
            document_add(page, INK_FAINT, rest[i]);
    }
    document_table(page, sizeof columns / sizeof *columns);
}

static void put_conclusion(document_writer *page, const report *before, const report *after,
                           report_changes changes)
{
    memory_arena *scratch = page->printer.scratch;
    const report_header *a = &before->header;
    const report_header *b = &after->header;
    if (strcmp(a->run.suite_digest, b->run.suite_digest) != 0)
        document_line(page, INK_YELLOW, "The suites differ, so a change may not be the subject's.");
    if (a->scope.strict != b->scope.strict || a->scope.mode != b->scope.mode)
        document_line(page, INK_YELLOW, "The runs differ in mode or in --strict.");
    if (strcmp(a->scope.feed, b->scope.feed) != 0 ||
        strcmp(say_list(scratch, a->scope.scids, " "), say_list(scratch, b->scope.scids, " ")) != 0)
        document_line(page, INK_YELLOW, "The runs differ in --feed or in --app.");
    if (*a->scope.partial || *b->scope.partial)
        document_line(page, INK_YELLOW, "A run is partial, so a change may be missing.");
    size_t regressed = changes.of[CHANGE_REGRESSED];
    document_line(page, regressed ? INK_RED : INK_GREEN,
                  arena_format(scratch, "%s: %s regressed, %s fixed, %s unchanged.",
                               regressed ? "REGRESSION" : "NO REGRESSION",
                               say_number(scratch, regressed),
                               say_number(scratch, changes.of[CHANGE_FIXED]),
                               say_number(scratch, changes.of[CHANGE_NONE])));
}

void report_write_comparison(const report *before, const report *after, document_format format,
                             report_style style, FILE *out)
{
    memory_arena scratch = {0};
    document_writer page = {.format = format, .printer = {out, style, &scratch}};
    pairings pairs = pair_cases(&scratch, before, after);
    qsort(pairs.items, pairs.count, sizeof *pairs.items, compare_pairs);
    document_open(&page, "Two runs compared");
    document_subjects(&page, (const report *[]){before, after},
                      (const char *[]){"Earlier", "Later"}, 2);
    for (size_t i = 0; i < pairs.count; i += pairs.changes.of[pairs.items[i].kind])
        put_kind(&page, &pairs.items[i], pairs.changes.of[pairs.items[i].kind]);
    put_conclusion(&page, before, after, pairs.changes);
    document_close(&page);
    arena_free(&scratch);
}
