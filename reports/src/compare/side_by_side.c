/* Several subjects in columns: each role and standard, then each requirement that one of them
 * missed. */
#include <string.h>

#include "base/memory.h"
#include "compare/document.h"
#include "report/words.h"

typedef struct {
    const report *const *reports;
    const char **labels;
    size_t count;
} line_up;

static void add_header(document_writer *page, const line_up *subjects, const char *first,
                       const char *last)
{
    document_add(page, INK_PLAIN, first);
    for (size_t i = 0; i < subjects->count; i++)
        document_add(page, INK_PLAIN, subjects->labels[i]);
    document_add(page, INK_PLAIN, last);
}

static void add_tally(document_writer *page, report_tally tally, report_standing standing)
{
    static const struct {
        const char *word;
        report_result counted;
    } cells[STANDINGS] = {[STANDING_MET] = {"pass", REPORT_PASS},
                          [STANDING_FAILED] = {"FAIL", REPORT_FAIL},
                          [STANDING_WARNED] = {"warn", REPORT_WARN},
                          [STANDING_MOSTLY_UNJUDGED] = {"judged only", REPORT_PASS},
                          [STANDING_ROBUSTNESS_ONLY] = {"robustness only", REPORT_PASS}};
    memory_arena *scratch = page->printer.scratch;
    document_add(page, standing_ink(standing),
                 cells[standing].word
                     ? arena_format(scratch, "%s %s/%s", cells[standing].word,
                                    say_number(scratch, tally.of[cells[standing].counted]),
                                    say_number(scratch, tally_in_scope(tally)))
                     : say_standing(standing));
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
    add_header(page, subjects, "Role", "");
    for (size_t k = 0; k < run->role_count; k++) {
        document_add(page, INK_PLAIN, run->roles[k].title);
        for (size_t i = 0; i < subjects->count; i++) {
            const report_summary *summary = &subjects->reports[i]->summary;
            report_tally tally = summary->role_count ? summary->roles[k].tally : (report_tally){0};
            add_tally(page, tally, row_standing(tally));
        }
        document_add(page, INK_PLAIN, "");
    }
    document_table(page, subjects->count + 2);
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
    add_header(page, subjects, "Standard", "");
    for (size_t i = 0; i < subjects->count; i++) {
        const report_summary *summary = &subjects->reports[i]->summary;
        for (size_t k = 0; k < summary->standard_count; k++) {
            const report_standard *standard = &summary->standards[k];
            if (!is_new(seen, standard->part) || !is_tested(subjects, standard->part))
                continue;
            document_add(page, INK_PLAIN, say_part(standard));
            for (size_t column = 0; column < subjects->count; column++) {
                report_tally tally = standard_tally(subjects->reports[column], standard->part);
                add_tally(page, tally, row_standing(tally));
            }
            document_add(page, INK_PLAIN, standard->shared ? "" : standard->title);
        }
    }
    document_table(page, subjects->count + 2);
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

static void put_requirements(document_writer *page, const line_up *subjects)
{
    bool verbose = page->printer.style.verbose;
    json_t *seen = must(json_object());
    document_heading(page, verbose ? "By requirement" : "Requirements that a subject missed");
    add_header(page, subjects, "Clause", "Requirement");
    for (size_t i = 0; i < subjects->count; i++) {
        for (size_t k = 0; k < subjects->reports[i]->requirement_count; k++) {
            const report_requirement *requirement = &subjects->reports[i]->requirements[k];
            if (!is_new(seen, requirement->id) ||
                !(verbose || is_missed(subjects, requirement->id)))
                continue;
            document_add(page, INK_PLAIN, requirement->clause);
            for (size_t column = 0; column < subjects->count; column++) {
                report_tally tally = requirement_tally(subjects->reports[column], requirement->id);
                add_tally(page, tally, requirement_standing(tally));
            }
            document_add(page, INK_PLAIN, requirement->id);
        }
    }
    document_table(page, subjects->count + 2);
    json_decref(seen);
}

void report_write_side_by_side(const report *const *reports, size_t count, document_format format,
                               report_style style, FILE *out)
{
    memory_arena scratch = {0};
    document_writer page = {.format = format, .printer = {out, style, &scratch}};
    line_up subjects = {reports, arena_array(&scratch, count, sizeof(char *)), count};
    bool one_suite = true;
    for (size_t i = 0; i < count; i++) {
        subjects.labels[i] = arena_format(&scratch, "Subject %zu", i + 1);
        if (strcmp(reports[i]->header.run.suite_digest, reports[0]->header.run.suite_digest) != 0)
            one_suite = false;
    }
    document_open(&page, "Subjects side by side");
    document_subjects(&page, reports, subjects.labels, count);
    put_roles(&page, &subjects);
    put_standards(&page, &subjects);
    put_requirements(&page, &subjects);
    document_line(&page, INK_FAINT,
                  "A cell has the worst result, and how many of the cases in scope had it.");
    if (!one_suite)
        document_line(&page, INK_YELLOW,
                      "The suites differ, so the columns count different cases.");
    document_close(&page);
    arena_free(&scratch);
}
