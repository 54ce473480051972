/* Several subjects in columns: each role and standard, then each requirement that one of them
 * missed. */
#include <string.h>

#include "base/memory.h"
#include "compare/document.h"
#include "report/membership.h"
#include "report/words.h"

enum { NAME_WIDTH = 32, REASON_WIDTH = 200, FINDINGS_NAMED = 3 };

typedef struct {
    const report *const *reports;
    const char **labels;
    size_t count;
} line_up;

/* A command's long name keeps its end, where it differs from the next. */
static const char *short_name(memory_arena *arena, const report *rep)
{
    const char *name = say_subject(arena, rep);
    if (strlen(name) <= NAME_WIDTH)
        return name;
    name += strlen(name) - NAME_WIDTH;
    while (((unsigned char)*name & 0xC0) == 0x80)
        name++;
    return arena_format(arena, "…%s", name);
}

/* Subjects of the same name are numbered. */
static const char **labels_of(memory_arena *arena, const report *const *reports, size_t count)
{
    const char **names = arena_array(arena, count, sizeof *names);
    const char **labels = arena_array(arena, count, sizeof *labels);
    for (size_t i = 0; i < count; i++)
        labels[i] = names[i] = short_name(arena, reports[i]);
    for (size_t i = 0; i < count; i++)
        for (size_t k = 0; k < count && labels[i] == names[i]; k++)
            if (k != i && strcmp(names[i], names[k]) == 0)
                labels[i] = arena_format(arena, "%s (%zu)", names[i], i + 1);
    return labels;
}

static void add_header(document_writer *page, const line_up *subjects, const char *first)
{
    document_add(page, INK_PLAIN, first);
    for (size_t i = 0; i < subjects->count; i++)
        document_add(page, INK_BOLD, subjects->labels[i]);
}

/* Every case stands in the cell, and green takes a pass for most of them. */
static void add_tally(document_writer *page, report_tally tally, report_standing standing)
{
    static const size_t order[COLUMNS] = {COLUMN_FAILED, COLUMN_WARNED, COLUMN_PASSED,
                                          COLUMN_UNSUPPORTED, COLUMN_OUT_OF_SCOPE};
    memory_arena *scratch = page->printer.scratch;
    const char *parts[COLUMNS];
    size_t count = 0;
    for (const size_t *column = order; column < order + COLUMNS; column++)
        if (tally_column(tally, *column))
            parts[count++] =
                arena_format(scratch, "%s %s", say_number(scratch, tally_column(tally, *column)),
                             *column == COLUMN_UNSUPPORTED ? "not judged" : say_column(*column));
    bool is_thin = standing == STANDING_MET && tally.of[REPORT_UNSUPPORTED] > tally.of[REPORT_PASS];
    document_add(page, is_thin ? INK_PLAIN : standing_ink(standing),
                 count ? say_list(scratch, (report_strings){parts, count}, ", ") : "not tested");
    if (standing == STANDING_ROBUSTNESS_ONLY)
        document_note(page, "Only damaged input was judged.");
}

/* A validation has no roles. */
static void put_roles(document_writer *page, const line_up *subjects)
{
    const report_summary *run = NULL;
    for (size_t i = 0; i < subjects->count; i++)
        if (subjects->reports[i]->summary.role_count)
            run = &subjects->reports[i]->summary;
    if (!run)
        return;
    document_heading(page, "By role");
    add_header(page, subjects, "Role");
    for (size_t k = 0; k < run->role_count; k++) {
        document_add(page, INK_PLAIN, run->roles[k].title);
        for (size_t i = 0; i < subjects->count; i++) {
            const report_summary *summary = &subjects->reports[i]->summary;
            report_tally tally = summary->role_count ? summary->roles[k].tally : (report_tally){0};
            add_tally(page, tally, row_standing(tally));
        }
    }
    document_table(page, subjects->count + 1);
}

static report_tally standard_tally(const report *rep, const char *part)
{
    for (size_t i = 0; i < rep->summary.standard_count; i++)
        if (strcmp(rep->summary.standards[i].part, part) == 0)
            return rep->summary.standards[i].tally;
    return (report_tally){0};
}

static report_tally requirement_tally(const report *rep, const char *id)
{
    const report_requirement *requirement = requirement_named(rep, id);
    return requirement ? rep->summary.by_requirement[requirement - rep->requirements]
                       : (report_tally){0};
}

/* Whether `key` is new to the set, which then holds it. */
static bool is_new(json_t *seen, const char *key)
{
    return !json_object_get(seen, key) && json_object_set_new(seen, key, json_null()) == 0;
}

static bool is_tested(const line_up *subjects, const char *part)
{
    for (size_t i = 0; i < subjects->count; i++)
        if (tally_total(standard_tally(subjects->reports[i], part)))
            return true;
    return false;
}

static void put_standards(document_writer *page, const line_up *subjects)
{
    json_t *seen = must(json_object());
    document_heading(page, "By standard");
    add_header(page, subjects, "Standard");
    for (size_t i = 0; i < subjects->count; i++) {
        const report_summary *summary = &subjects->reports[i]->summary;
        for (size_t k = 0; k < summary->standard_count; k++) {
            const report_standard *standard = &summary->standards[k];
            if (!is_new(seen, standard->part) || !is_tested(subjects, standard->part))
                continue;
            document_add(page, INK_PLAIN, say_standard(page->printer.scratch, standard));
            for (size_t column = 0; column < subjects->count; column++) {
                report_tally tally = standard_tally(subjects->reports[column], standard->part);
                add_tally(page, tally, row_standing(tally));
            }
        }
    }
    document_table(page, subjects->count + 1);
    json_decref(seen);
}

static bool is_missed(const line_up *subjects, const char *id)
{
    for (size_t i = 0; i < subjects->count; i++) {
        report_tally tally = requirement_tally(subjects->reports[i], id);
        if (tally.of[REPORT_FAIL] || tally.of[REPORT_WARN])
            return true;
    }
    return false;
}

static const char *say_findings(memory_arena *arena, finding_list findings)
{
    const char *titles[FINDINGS_NAMED + 1];
    size_t count = 0;
    for (; count < findings.count && count < FINDINGS_NAMED; count++)
        titles[count] = shorten(arena, findings.items[count]->title, REASON_WIDTH);
    if (count < findings.count)
        titles[count++] = say_count(arena, findings.count - FINDINGS_NAMED, "more finding");
    return say_list(arena, (report_strings){titles, count}, " · ");
}

/* For each requirement: its findings, or else why its first unsupported case was not judged. */
static const char **reasons_of(memory_arena *arena, const report *rep)
{
    const finding_list *findings = findings_by_requirement(arena, rep);
    const char **reasons = arena_array(arena, rep->requirement_count, sizeof *reasons);
    for (size_t i = 0; i < rep->requirement_count; i++)
        reasons[i] = say_findings(arena, findings[i]);
    for (size_t i = 0; i < rep->case_count; i++) {
        const report_case *test = &rep->cases[i];
        const char **reason =
            &reasons[requirement_named(rep, test->requirement) - rep->requirements];
        if (!**reason && test->result == REPORT_UNSUPPORTED)
            *reason = shorten(arena, test->reason, REASON_WIDTH);
    }
    return reasons;
}

static void add_requirement(document_writer *page, const line_up *subjects,
                            const report_requirement *requirement, const char **const *reasons)
{
    document_add(page, INK_PLAIN, requirement->clause);
    document_note(page, arena_format(page->printer.scratch, "%s (%s)", requirement->summary,
                                     requirement->id));
    for (size_t i = 0; i < subjects->count; i++) {
        const report *rep = subjects->reports[i];
        const report_requirement *own = requirement_named(rep, requirement->id);
        report_tally tally = requirement_tally(rep, requirement->id);
        add_tally(page, tally, requirement_standing(tally));
        document_note(page, own ? reasons[i][own - rep->requirements] : "");
    }
}

static void put_requirements(document_writer *page, const line_up *subjects)
{
    memory_arena *scratch = page->printer.scratch;
    bool verbose = page->printer.style.verbose;
    const char ***reasons = arena_array(scratch, subjects->count, sizeof *reasons);
    for (size_t i = 0; i < subjects->count; i++)
        reasons[i] = reasons_of(scratch, subjects->reports[i]);
    json_t *seen = must(json_object());
    document_heading(page, verbose ? "By requirement" : "Requirements with a failure or a warning");
    add_header(page, subjects, "Requirement");
    for (size_t i = 0; i < subjects->count; i++) {
        for (size_t k = 0; k < subjects->reports[i]->requirement_count; k++) {
            const report_requirement *requirement = &subjects->reports[i]->requirements[k];
            if (is_new(seen, requirement->id) && (verbose || is_missed(subjects, requirement->id)))
                add_requirement(page, subjects, requirement, reasons);
        }
    }
    document_table(page, subjects->count + 1);
    json_decref(seen);
}

void report_write_side_by_side(const report *const *reports, size_t count, document_format format,
                               report_style style, FILE *out)
{
    memory_arena scratch = {0};
    document_writer page = {.format = format, .printer = {out, style, &scratch}};
    line_up subjects = {reports, labels_of(&scratch, reports, count), count};
    bool one_suite = true;
    for (size_t i = 0; i < count; i++)
        if (strcmp(reports[i]->header.run.suite_digest, reports[0]->header.run.suite_digest) != 0)
            one_suite = false;
    document_open(&page, "Subjects side by side");
    document_subjects(&page, reports, subjects.labels, count);
    put_roles(&page, &subjects);
    put_standards(&page, &subjects);
    put_requirements(&page, &subjects);
    document_line(&page, INK_FAINT,
                  "Each cell counts cases. One that is not judged or out of scope is no pass.");
    if (!one_suite)
        document_line(&page, INK_YELLOW,
                      "The suites differ, so the columns count different cases.");
    document_close(&page);
    arena_free(&scratch);
}
