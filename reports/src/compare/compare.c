/* Two runs compared, the worst changes first, in groups that each have one explanation. */
#include <stdlib.h>

#include "compare/changes.h"
#include "compare/document.h"
#include "report/fields.h"
#include "report/membership.h"
#include "report/words.h"

enum { GROUPS_SHOWN = 20, TITLE_WIDTH = 200 };

typedef enum {
    NEW_FAILURES,
    NEW_WARNINGS,
    NO_LONGER_JUDGED,
    FIXED,
    OTHERWISE_CHANGED,
    ONLY_LATER,
    ONLY_EARLIER,
    SECTIONS
} section;

static const struct {
    const char *heading;
    text_ink ink;
} sections[SECTIONS] = {{"New failures", INK_RED},
                        {"New warnings", INK_YELLOW},
                        {"Passed before, but no longer judged", INK_PLAIN},
                        {"Fixed", INK_GREEN},
                        {"Otherwise changed", INK_PLAIN},
                        {"Only in the later run", INK_PLAIN},
                        {"Only in the earlier run", INK_PLAIN}};

/* A changed case, told by the later run unless that has nothing to say about it. */
typedef struct {
    pairing pair;
    section place;
    const report *rep;
    const report_case *test;
    const report_finding *finding; /* or NULL */
} change;

/* The changes of one section that share a finding, or else a result and its reason. */
typedef struct {
    const change *changes; /* the simplest first */
    size_t count;
} group;

typedef struct {
    group *groups;
    size_t count;
    size_t cases[SECTIONS];
} grouping;

static section section_of(pairing pair)
{
    static const section of_kind[] = {[CHANGE_FIXED] = FIXED,
                                      [CHANGE_OTHER] = OTHERWISE_CHANGED,
                                      [CHANGE_ADDED] = ONLY_LATER,
                                      [CHANGE_REMOVED] = ONLY_EARLIER};
    if (pair.kind != CHANGE_REGRESSED)
        return of_kind[pair.kind];
    if (pair.after->result == REPORT_FAIL)
        return NEW_FAILURES;
    return pair.after->result == REPORT_WARN ? NEW_WARNINGS : NO_LONGER_JUDGED;
}

/* Equal within a group. */
static int compare_explanations(const change *a, const change *b)
{
    int order = ORDER(a->place, b->place);
    order = order ? order : ORDER(!a->finding, !b->finding);
    if (order || a->finding)
        return order ? order : ORDER(a->finding, b->finding);
    order = ORDER(a->test->result, b->test->result);
    return order ? order : strcmp(a->test->reason, b->test->reason);
}

static int compare_changes(const void *left, const void *right)
{
    const change *a = left;
    const change *b = right;
    int order = compare_explanations(a, b);
    return order ? order : compare_simplicity(a->test, b->test);
}

static int compare_groups(const void *left, const void *right)
{
    const group *a = left;
    const group *b = right;
    int order = ORDER(a->changes->place, b->changes->place);
    order = order ? order : ORDER(b->count, a->count);
    return order ? order : ORDER(a->changes, b->changes);
}

static grouping group_changes(memory_arena *arena, const pairings *pairs, const report *before,
                              const report *after)
{
    const report_finding **earlier = findings_by_case(arena, before);
    const report_finding **later = findings_by_case(arena, after);
    change *changes = arena_array(arena, pairs->count, sizeof *changes);
    for (size_t i = 0; i < pairs->count; i++) {
        pairing pair = pairs->items[i];
        section place = section_of(pair);
        changes[i] =
            place == FIXED || place == ONLY_EARLIER
                ? (change){pair, place, before, pair.before, earlier[pair.before - before->cases]}
                : (change){pair, place, after, pair.after, later[pair.after - after->cases]};
    }
    qsort(changes, pairs->count, sizeof *changes, compare_changes);
    grouping all = {.groups = arena_array(arena, pairs->count, sizeof(group))};
    for (size_t i = 0; i < pairs->count; i++) {
        if (!i || compare_explanations(&changes[i - 1], &changes[i]) != 0)
            all.groups[all.count++].changes = &changes[i];
        all.groups[all.count - 1].count++;
        all.cases[changes[i].place]++;
    }
    qsort(all.groups, all.count, sizeof *all.groups, compare_groups);
    return all;
}

static const char *result_of(const report_case *test)
{
    if (!test)
        return "absent";
    if (kind_of(test) == REPORT_CRASH || kind_of(test) == REPORT_HANG)
        return kind_names[kind_of(test)];
    return is_out_of_scope(test) ? "out of scope" : result_names[test->result];
}

static void add_change(document_writer *page, pairing pair)
{
    document_add(page, pair.after ? result_ink(pair.after->result) : INK_FAINT,
                 arena_format(page->printer.scratch, "%s → %s%s", result_of(pair.before),
                              is_another_crash(pair.before, pair.after) ? "another " : "",
                              result_of(pair.after)));
}

static const char *title_of(const change *example)
{
    if (example->finding)
        return example->finding->title;
    if (example->test->result == REPORT_PASS)
        return "The subject passes these.";
    return *example->test->reason ? example->test->reason : "No reason was given.";
}

static const char *say_difference(memory_arena *arena, const report_case *test)
{
    if (!*test->expected && !*test->actual)
        return "";
    return arena_format(arena, "Expected: %s. Actual: %s",
                        shorten(arena, test->expected, TITLE_WIDTH),
                        shorten(arena, test->actual, TITLE_WIDTH));
}

static void add_headings(document_writer *page, const char *const *headings)
{
    for (; *headings; headings++)
        document_add(page, INK_PLAIN, *headings);
}

/* The explanation of the group's simplest case, and a row for every case. */
static void put_fold(document_writer *page, const group *same)
{
    memory_arena *scratch = page->printer.scratch;
    const change *example = same->changes;
    const report_finding *finding = example->finding;
    captured_text explanation;
    const text_printer printer = {.out = capture_begin(&explanation), .scratch = scratch};
    const char *source = "";
    if (finding) {
        print_miss(&printer, example->rep, finding, example->test, 0);
        source = arena_format(scratch, "%s; finding %zu of the %s run",
                              finding->requirement->clause, finding_number(example->rep, finding),
                              example->test == example->pair.after ? "later" : "earlier");
    }
    document_fold(
        page,
        (document_cell){say_count(scratch, same->count, "case"), sections[example->place].ink, ""},
        (document_cell){title_of(example), INK_PLAIN, source}, capture_end(&explanation));
    free(explanation.text);
    add_headings(page, (const char *[]){"Case", "Result", finding ? "What happened" : NULL, NULL});
    for (const change *one = example; one < example + same->count; one++) {
        document_add(page, INK_PLAIN, one->test->id);
        add_change(page, one->pair);
        if (finding) {
            document_add(page, INK_PLAIN, one->test->reason);
            document_note(page, say_difference(scratch, one->test));
        }
    }
    document_table(page, finding ? 3 : 2);
    document_fold_end(page);
}

static void add_row(document_writer *page, const change *example, size_t count, bool titled)
{
    const report_requirement *requirement =
        example->finding ? example->finding->requirement
                         : requirement_named(example->rep, example->test->requirement);
    document_add(page, INK_PLAIN, requirement->clause);
    document_add(page, INK_PLAIN, say_number(page->printer.scratch, count));
    add_change(page, example->pair);
    document_add(page, INK_PLAIN, example->test->id);
    document_note(page,
                  titled ? shorten(page->printer.scratch, title_of(example), TITLE_WIDTH) : "");
}

/* A row for each of the largest groups, or under --verbose for each case. */
static void put_rows(document_writer *page, const group *groups, size_t count, size_t cases)
{
    memory_arena *scratch = page->printer.scratch;
    bool verbose = page->printer.style.verbose;
    add_headings(page,
                 (const char *[]){"Clause", "Cases", "Result", verbose ? "Case" : "Example", NULL});
    size_t shown = verbose || count < GROUPS_SHOWN ? count : GROUPS_SHOWN;
    for (const group *same = groups; same < groups + shown; same++) {
        for (size_t i = 0; i < (verbose ? same->count : 1); i++)
            add_row(page, &same->changes[i], verbose ? 1 : same->count, i == 0);
        cases -= same->count;
    }
    document_table(page, 4);
    if (shown < count)
        document_line(page, INK_PLAIN,
                      arena_format(scratch,
                                   "And %s in %s, which `--verbose` and `--format html` list.%s",
                                   say_count(scratch, cases, "more case"),
                                   say_count(scratch, count - shown, "group"),
                                   page->format == DOCUMENT_TEXT ? "\n" : ""));
}

static void put_sections(document_writer *page, const grouping *all)
{
    memory_arena *scratch = page->printer.scratch;
    for (size_t first = 0, end = 0; first < all->count; first = end) {
        section place = all->groups[first].changes->place;
        while (end < all->count && all->groups[end].changes->place == place)
            end++;
        document_heading(page, arena_format(scratch, "%s: %s", sections[place].heading,
                                            say_count(scratch, all->cases[place], "case")));
        if (page->format != DOCUMENT_HTML)
            put_rows(page, &all->groups[first], end - first, all->cases[place]);
        for (size_t i = first; i < end && page->format == DOCUMENT_HTML; i++)
            put_fold(page, &all->groups[i]);
    }
}

static void put_caveats(document_writer *page, const report *before, const report *after)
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
}

static void put_verdict(document_writer *page, report_changes changes, const size_t *cases)
{
    static const char *const others[SECTIONS] = {[OTHERWISE_CHANGED] = "otherwise changed",
                                                 [ONLY_LATER] = "only in the later run",
                                                 [ONLY_EARLIER] = "only in the earlier run"};
    memory_arena *scratch = page->printer.scratch;
    size_t regressed = changes.of[CHANGE_REGRESSED];
    const char *text = arena_format(
        scratch, "%s: %s regressed, %s fixed, %s unchanged",
        regressed ? "REGRESSION" : "NO REGRESSION", say_number(scratch, regressed),
        say_number(scratch, cases[FIXED]), say_number(scratch, changes.of[CHANGE_NONE]));
    for (size_t i = OTHERWISE_CHANGED; i < SECTIONS; i++)
        if (cases[i])
            text =
                arena_format(scratch, "%s, %s %s", text, say_number(scratch, cases[i]), others[i]);
    document_verdict(page, regressed ? INK_RED : INK_GREEN, arena_format(scratch, "%s.", text));
    if (regressed)
        document_line(page, INK_PLAIN,
                      arena_format(scratch, "What regressed: %s, %s, and %s no longer judged.",
                                   say_count(scratch, cases[NEW_FAILURES], "new failure"),
                                   say_count(scratch, cases[NEW_WARNINGS], "new warning"),
                                   say_count(scratch, cases[NO_LONGER_JUDGED], "case")));
}

void report_write_comparison(const report *before, const report *after, document_format format,
                             report_style style, FILE *out)
{
    memory_arena scratch = {0};
    document_writer page = {.format = format, .printer = {out, style, &scratch}};
    pairings pairs = pair_cases(&scratch, before, after);
    grouping all = group_changes(&scratch, &pairs, before, after);
    document_open(&page, "Two runs compared");
    /* A page is read from its top, and a terminal shows the end. */
    if (format != DOCUMENT_TEXT) {
        put_verdict(&page, pairs.changes, all.cases);
        put_caveats(&page, before, after);
    }
    document_subjects(&page, (const report *[]){before, after},
                      (const char *[]){"Earlier", "Later"}, 2);
    put_sections(&page, &all);
    if (format == DOCUMENT_TEXT) {
        put_caveats(&page, before, after);
        put_verdict(&page, pairs.changes, all.cases);
    }
    document_close(&page);
    arena_free(&scratch);
}
