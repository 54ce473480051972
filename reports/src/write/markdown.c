/* A summary for a CI job's page or a merge request. All text but our own stands in code spans. */
#include "report/words.h"
#include "write/capture.h"
#include "write/forms.h"

enum { FINDINGS_SHOWN = 20, INPUTS_SHOWN = 50, ITEMS_SHOWN = 10, LINE_WIDTH = 200 };

static void put_headings(const report_summary *summary, const char *first, FILE *out)
{
    bool wide = shown_columns(summary) == COLUMNS;
    fprintf(out, "\n| %s | Result | Passed | Failed | Warned | Unsupported |%s\n", first,
            wide ? " Out of scope |" : "");
    fprintf(out, "|---|---|--:|--:|--:|--:|%s\n", wide ? "--:|" : "");
}

static void put_tally(memory_arena *scratch, const report_summary *summary, const char *result,
                      report_tally tally, FILE *out)
{
    fprintf(out, "| %s ", result);
    for (size_t i = 0; i < shown_columns(summary); i++)
        fprintf(out, "| %s ", say_number(scratch, tally_column(tally, i)));
    fputs("|\n", out);
}

static void put_opening(memory_arena *scratch, const report *rep, FILE *out)
{
    const report_summary *summary = &rep->summary;
    fprintf(out, "## tpegcheck: %s\n\n%s\n\n| | |\n|---|---|\n| Subject ", summary->lab_label,
            summary->lab_text);
    put_cell(scratch, say_subject(scratch, rep), out);
    fputs("|\n| Scope ", out);
    put_cell(scratch, say_scope(scratch, rep), out);
    for (size_t i = 0; i < NOTES; i++) {
        verdict_note note = say_note(rep, i);
        for (size_t k = 0; k < note.sentences.count; k++) {
            fprintf(out, "|\n| %s ", note.label);
            put_whole_cell(note.sentences.items[k], out);
        }
    }
    fprintf(out, "|\n| CI | **%s.** %s |\n", summary->success ? "Passed" : "Failed",
            summary->success_text);
}

static void put_more(memory_arena *scratch, size_t count, size_t shown, FILE *out)
{
    if (count > shown)
        fprintf(out, "\nAnd %s more.\n", say_number(scratch, count - shown));
}

static void put_inputs(memory_arena *scratch, const report *rep, FILE *out)
{
    if (rep->input_count)
        fputs("\n| Recording | Form | Content |\n|---|---|---|\n", out);
    for (size_t i = 0; i < rep->input_count && i < INPUTS_SHOWN; i++) {
        put_cell(scratch, rep->inputs[i].name, out);
        put_cell(scratch, rep->inputs[i].form, out);
        fprintf(out, "| %s |\n", say_input(scratch, &rep->inputs[i]));
    }
    put_more(scratch, rep->input_count, INPUTS_SHOWN, out);
}

static void put_standards(memory_arena *scratch, const report_summary *summary, FILE *out)
{
    put_headings(summary, "Standard", out);
    for (size_t i = 0; i < summary->standard_count; i++) {
        const report_standard *standard = &summary->standards[i];
        if (!tally_total(standard->tally))
            continue;
        put_cell(scratch, standard->shared ? "" : standard->part, out);
        fprintf(out, "%s ", standard->title);
        put_tally(scratch, summary, say_standing(row_standing(standard->tally)), standard->tally,
                  out);
    }
    fputs("| **All** ", out);
    put_tally(scratch, summary, "", summary->totals, out);
}

static void put_roles(memory_arena *scratch, const report_summary *summary, FILE *out)
{
    if (summary->role_count)
        put_headings(summary, "Role", out);
    for (size_t i = 0; i < summary->role_count; i++) {
        const report_role_total *role = &summary->roles[i];
        fprintf(out, "| %s ", role->title);
        put_tally(scratch, summary, say_standing(row_standing(role->tally)), role->tally, out);
    }
}

/* A further line in a cell. */
static void put_line(memory_arena *scratch, const char *label, const char *text, FILE *out)
{
    if (!*text)
        return;
    fprintf(out, "<br>%s", label);
    put_code(shorten(scratch, text, LINE_WIDTH), out);
    putc(' ', out);
}

static void put_finding(memory_arena *scratch, const report *rep, size_t place, FILE *out)
{
    const report_finding *finding = &rep->summary.findings[place];
    const report_case *example = finding->cases[0];
    fprintf(out, "| %zu. %s ", place + 1, say_gravity(finding));
    put_cell(scratch, finding->title, out);
    if (strcmp(example->reason, finding->title) != 0)
        put_line(scratch, "", example->reason, out);
    put_cell(scratch, say_grounds(scratch, finding->requirement, example), out);
    fprintf(out, "| %s ", say_extent(scratch, rep, finding));
    put_cell(scratch, example->id, out);
    put_line(scratch, "Most similar case that passes: ", example->nearest_pass, out);
    put_line(scratch, "Input: ", example->reproducer, out);
    fputs("|\n", out);
}

static void put_findings(memory_arena *scratch, const report *rep, FILE *out)
{
    const report_summary *summary = &rep->summary;
    if (summary->finding_count)
        fputs("\n### Findings\n\n| | Finding | Clause | Extent | Example |\n"
              "|---|---|---|---|---|\n",
              out);
    for (size_t i = 0; i < summary->finding_count && i < FINDINGS_SHOWN; i++)
        put_finding(scratch, rep, i, out);
    put_more(scratch, summary->finding_count, FINDINGS_SHOWN, out);
}

static void put_reasons(memory_arena *scratch, const char *heading, const report_reasons *reasons,
                        FILE *out)
{
    if (reasons->count)
        fprintf(out, "\n### %s\n\n| Count | Reason |\n|--:|---|\n", heading);
    for (size_t i = 0; i < reasons->count && i < ITEMS_SHOWN; i++) {
        fprintf(out, "| %s ", say_number(scratch, reasons->items[i].count));
        put_cell(scratch, reasons->items[i].text, out);
        fputs("|\n", out);
    }
    put_more(scratch, reasons->count, ITEMS_SHOWN, out);
}

static void put_ids(memory_arena *scratch, const char *heading, report_strings ids, FILE *out)
{
    if (ids.count)
        fprintf(out, "\n| %s |\n|---|\n", heading);
    for (size_t i = 0; i < ids.count && i < ITEMS_SHOWN; i++) {
        put_cell(scratch, ids.items[i], out);
        fputs("|\n", out);
    }
    put_more(scratch, ids.count, ITEMS_SHOWN, out);
}

static void put_summary(const report *rep, FILE *out)
{
    memory_arena scratch = {0};
    put_opening(&scratch, rep, out);
    put_inputs(&scratch, rep, out);
    put_standards(&scratch, &rep->summary, out);
    put_roles(&scratch, &rep->summary, out);
    put_findings(&scratch, rep, out);
    put_reasons(&scratch, "Out of scope", &rep->summary.out_of_scope, out);
    put_reasons(&scratch, "Unsupported", &rep->summary.unjudged, out);
    put_ids(&scratch, "In the baseline, but did not fail", rep->summary.healed, out);
    put_ids(&scratch, "In the baseline, but no such case", rep->header.scope.stale, out);
    put_ids(&scratch, "Passed when the baseline was written, but no longer judged",
            rep->summary.lost, out);
    arena_free(&scratch);
}

void report_write_markdown(const report *rep, FILE *out)
{
    captured_text whole;
    put_summary(rep, capture_begin(&whole));
    capture_end(&whole);
    put_within_limit(whole.text, whole.size, out);
    free(whole.text);
}
