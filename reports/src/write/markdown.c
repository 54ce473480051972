/* A summary for a CI job's page or a merge request. All text but our own stands in code spans. */
#include "report/words.h"
#include "write/forms.h"

enum { FINDINGS_SHOWN = 20, ITEMS_SHOWN = 10 };

static void put_tally(memory_arena *scratch, report_tally tally, FILE *out)
{
    fprintf(out, "| %s | %s | %s | %s |\n", say_number(scratch, tally.of[REPORT_PASS]),
            say_number(scratch, tally.of[REPORT_FAIL]), say_number(scratch, tally.of[REPORT_WARN]),
            say_number(scratch, tally.of[REPORT_UNSUPPORTED]));
}

static void put_opening(memory_arena *scratch, const report *rep, FILE *out)
{
    const report_summary *summary = &rep->summary;
    fprintf(out, "## tpegcheck: %s\n\n%s\n\n| | |\n|---|---|\n| Subject ", summary->lab_label,
            summary->lab_text);
    put_cell(scratch, say_subject(scratch, rep), out);
    fputs("|\n| Scope ", out);
    put_cell(scratch, say_scope(scratch, rep), out);
    for (size_t i = 0; i < summary->limits.count; i++) {
        fputs("|\n| Limit ", out);
        put_cell(scratch, summary->limits.items[i], out);
    }
    fprintf(out, "|\n| CI | **%s.** %s |\n", summary->success ? "Passed" : "Failed",
            summary->success_text);
}

static void put_inputs(memory_arena *scratch, const report *rep, FILE *out)
{
    if (rep->input_count)
        fputs("\n| Recording | Form | Content |\n|---|---|---|\n", out);
    for (size_t i = 0; i < rep->input_count; i++) {
        put_cell(scratch, rep->inputs[i].name, out);
        put_cell(scratch, rep->inputs[i].form, out);
        fprintf(out, "| %s |\n", say_input(scratch, &rep->inputs[i]));
    }
}

static void put_standards(memory_arena *scratch, const report_summary *summary, FILE *out)
{
    fputs("\n| Standard | Passed | Failed | Warned | Unsupported |\n|---|--:|--:|--:|--:|\n", out);
    for (size_t i = 0; i < summary->standard_count; i++) {
        if (!tally_total(summary->standards[i].tally))
            continue;
        put_cell(scratch, summary->standards[i].part, out);
        fprintf(out, "%s ", summary->standards[i].title);
        put_tally(scratch, summary->standards[i].tally, out);
    }
    fputs("| **All** ", out);
    put_tally(scratch, summary->totals, out);
}

static void put_more(memory_arena *scratch, size_t count, size_t shown, FILE *out)
{
    if (count > shown)
        fprintf(out, "\nAnd %s more.\n", say_number(scratch, count - shown));
}

static void put_findings(memory_arena *scratch, const report *rep, FILE *out)
{
    const report_summary *summary = &rep->summary;
    if (summary->finding_count)
        fputs("\n### Findings\n\n| | Clause | What happened | Extent | Example |\n"
              "|---|---|---|---|---|\n",
              out);
    for (size_t i = 0; i < summary->finding_count && i < FINDINGS_SHOWN; i++) {
        const report_finding *finding = &summary->findings[i];
        const report_case *example = finding->cases[0];
        fprintf(out, "| %s ", say_gravity(finding));
        put_cell(scratch, say_grounds(scratch, rep, example), out);
        put_cell(scratch, say_headline(rep, example), out);
        fprintf(out, "| %s ", say_extent(scratch, rep, finding));
        put_cell(scratch, example->id, out);
        fputs("|\n", out);
    }
    put_more(scratch, summary->finding_count, FINDINGS_SHOWN, out);
}

static void put_unsupported(memory_arena *scratch, const report_summary *summary, FILE *out)
{
    if (summary->reason_count)
        fputs("\n### Unsupported\n\n| Count | Reason |\n|--:|---|\n", out);
    for (size_t i = 0; i < summary->reason_count && i < ITEMS_SHOWN; i++) {
        fprintf(out, "| %s ", say_number(scratch, summary->reasons[i].count));
        put_cell(scratch, summary->reasons[i].text, out);
        fputs("|\n", out);
    }
    put_more(scratch, summary->reason_count, ITEMS_SHOWN, out);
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

void report_write_markdown(const report *rep, FILE *out)
{
    memory_arena scratch = {0};
    put_opening(&scratch, rep, out);
    put_inputs(&scratch, rep, out);
    put_standards(&scratch, &rep->summary, out);
    put_findings(&scratch, rep, out);
    put_unsupported(&scratch, &rep->summary, out);
    put_ids(&scratch, "In the baseline, but did not fail", rep->summary.healed, out);
    put_ids(&scratch, "In the baseline, but no such case", rep->header.scope.stale, out);
    arena_free(&scratch);
}
