/* The report for a terminal. The verdict comes last, where the eye rests. */
#include <inttypes.h>

#include "report/words.h"
#include "write/forms.h"

enum {
    FINDINGS_ON_A_SCREEN = 2,
    TITLE_WIDTH = 200,
    FINDINGS_IN_FULL = 10,
    FINDINGS_LISTED = 20,
    ITEMS_SHOWN = 5,
    COMPONENTS_SHOWN = 30
};

static size_t at_most(const text_printer *printer, size_t count, size_t limit)
{
    return printer->style.verbose || count < limit ? count : limit;
}

static void print_more(const text_printer *printer, int indent, size_t count, size_t shown)
{
    if (shown < count)
        print(printer, INK_PLAIN, "%*sand %s more\n", indent, "",
              say_number(printer->scratch, count - shown));
}

static void print_input(const text_printer *printer, const report_input *input)
{
    memory_arena *scratch = printer->scratch;
    print(printer, INK_BOLD, "%s", input->name);
    print(printer, INK_PLAIN, *input->form ? " (%s)\n" : "%s\n", input->form);
    print(printer, INK_PLAIN, "  %s\n", say_input(scratch, input));
    size_t shown = at_most(printer, input->component_count, COMPONENTS_SHOWN);
    if (shown)
        print(printer, INK_FAINT, "  %-12s %4s  %-12s %10s %11s %13s  %s\n", "SID", "SCID",
              "Application", "Frames", "Messages", "Bytes", "Service");
    for (size_t i = 0; i < shown; i++) {
        const report_component *row = &input->components[i];
        print(printer, INK_PLAIN, "  %-12s %4" PRIu64 "  %-12s %10s %11s %13s%s%s\n", row->sid,
              row->scid, row->application, say_number(scratch, row->frames),
              say_number(scratch, row->messages), say_number(scratch, row->bytes),
              *row->service ? "  " : "", row->service);
    }
    print_more(printer, 2, input->component_count, shown);
    for (size_t i = 0; i < input->note_count; i++) {
        const report_note *note = &input->notes[i];
        print_entry(printer, 2, "Note",
                    arena_format(scratch, "%s (%s, first at 0x%" PRIx64 ")", note->text,
                                 say_count(scratch, note->count, "time"), note->offset));
    }
    putc('\n', printer->out);
}

static void print_reasons(const text_printer *printer, const report *rep, const char *heading,
                          const report_reasons *reasons)
{
    if (!reasons->count)
        return;
    print(printer, INK_BOLD, "\n%s: %s\n", heading,
          say_count(printer->scratch, reasons->cases, say_unit(rep)));
    size_t shown = at_most(printer, reasons->count, ITEMS_SHOWN);
    uint64_t rest = reasons->cases;
    for (size_t i = 0; i < shown; i++) {
        const report_reason *reason = &reasons->items[i];
        print_entry(printer, 2, say_number(printer->scratch, reason->count),
                    *reason->text ? reason->text : "No reason was given.");
        rest -= reason->count;
    }
    if (rest)
        print_entry(printer, 2, say_number(printer->scratch, rest),
                    say_count(printer->scratch, reasons->count - shown, "other reason"));
}

static void print_label(const text_printer *printer, const report *rep, size_t place)
{
    const report_finding *finding = &rep->summary.findings[place];
    print(printer, INK_BOLD, "%2zu) ", place + 1);
    print(printer, finding->failures > finding->known ? INK_RED : INK_YELLOW, "%s",
          say_gravity(finding));
}

static void print_finding(const text_printer *printer, const report *rep, size_t place)
{
    const report_finding *finding = &rep->summary.findings[place];
    print_label(printer, rep, place);
    print(printer, INK_BOLD, " %s", finding->title);
    print(printer, INK_PLAIN, " (%s)\n", say_extent(printer->scratch, rep, finding));
    print_miss(printer, rep, finding, finding->cases[0], 4);
    size_t shown = is_validation(rep) ? at_most(printer, finding->count, ITEMS_SHOWN) : 1;
    for (size_t i = 1; i < shown; i++)
        print_occurrences(printer, finding->cases[i], 4);
    putc('\n', printer->out);
}

static void print_share(const text_printer *printer, uint64_t failed, uint64_t warned)
{
    memory_arena *scratch = printer->scratch;
    print(printer, INK_RED, "%7s", failed ? say_number(scratch, failed) : "");
    print(printer, INK_YELLOW, "%8s  ", warned ? say_number(scratch, warned) : "");
}

/* The first findings have scrolled away by the time the verdict is printed. The columns add up to
 * its totals. */
static void print_brief(const text_printer *printer, const report *rep)
{
    const report_summary *summary = &rep->summary;
    const uint64_t *totals = summary->totals.of;
    uint64_t failed = totals[REPORT_FAIL], warned = totals[REPORT_WARN];
    size_t listed = at_most(printer, summary->finding_count, FINDINGS_LISTED);
    print(printer, INK_BOLD, "Findings in brief\n");
    print(printer, INK_FAINT, " failed  warned\n");
    for (size_t i = 0; i < listed; i++) {
        const report_finding *finding = &summary->findings[i];
        print_share(printer, finding->failures, finding->count - finding->failures);
        failed -= finding->failures;
        warned -= finding->count - finding->failures;
        print_label(printer, rep, i);
        print(printer, INK_PLAIN, " %s", shorten(printer->scratch, finding->title, TITLE_WIDTH));
        print(printer, INK_FAINT, " (%s, %s)\n", finding->requirement->clause,
              is_validation(rep) ? say_extent(printer->scratch, rep, finding)
                                 : finding->cases[0]->id);
    }
    if (listed < summary->finding_count) {
        print_share(printer, failed, warned);
        print(printer, INK_PLAIN, "    in %s\n",
              say_count(printer->scratch, summary->finding_count - listed, "more finding"));
    }
    print_share(printer, totals[REPORT_FAIL], totals[REPORT_WARN]);
    print(printer, INK_PLAIN, "    in all\n");
}

static void print_findings(const text_printer *printer, const report *rep)
{
    const report_summary *summary = &rep->summary;
    size_t explained = 0;
    putc('\n', printer->out);
    for (size_t i = 0; i < at_most(printer, summary->finding_count, FINDINGS_IN_FULL); i++) {
        const report_finding *finding = &summary->findings[i];
        if (finding->known && finding->known == finding->failures && !printer->style.verbose)
            continue;
        if (!explained++)
            print(printer, INK_BOLD, "Findings\n\n");
        print_finding(printer, rep, i);
    }
    bool abridged = explained < summary->finding_count;
    if (!abridged && explained <= FINDINGS_ON_A_SCREEN)
        return;
    print_brief(printer, rep);
    fputs(abridged ? "index.html and `tpegcheck report --verbose` explain every finding.\n\n"
                   : "\n",
          printer->out);
}

static void print_ids(const text_printer *printer, const char *heading, report_strings ids)
{
    if (!ids.count)
        return;
    print(printer, INK_BOLD, "%s\n", heading);
    size_t shown = at_most(printer, ids.count, FINDINGS_LISTED);
    for (size_t i = 0; i < shown; i++)
        print(printer, INK_PLAIN, "  %s\n", ids.items[i]);
    print_more(printer, 2, ids.count, shown);
    putc('\n', printer->out);
}

static void print_verdicts(const text_printer *printer, const report *rep)
{
    const report_summary *summary = &rep->summary;
    const char *units = say_count(printer->scratch, rep->case_count, say_unit(rep));
    if (rep->case_count)
        print(printer, INK_PLAIN, "%s: %s\n", units, say_tally(printer->scratch, summary->totals));
    print(printer, verdict_ink(summary->lab), "%s", summary->lab_label);
    print(printer, INK_PLAIN, ": %s\n", summary->lab_text);
    for (size_t i = 0; i < NOTES; i++) {
        verdict_note note = say_note(rep, i);
        for (size_t k = 0; k < note.sentences.count; k++)
            print_entry(printer, 2, note.label, note.sentences.items[k]);
    }
    if (*rep->header.scope.baseline || summary->lost.count) {
        print(printer, summary->success ? INK_GREEN : INK_RED, "Against the baseline");
        print(printer, INK_PLAIN, ": %s\n", summary->success_text);
    }
}

static void print_fields(const text_printer *printer, const report_scope *scope)
{
    memory_arena *scratch = printer->scratch;
    if (scope->shown.count == 0)
        return;
    print_entry(printer, 0, "Fields",
                arena_format(scratch, "The command shows %s of the %s that were tried%s",
                             say_number(scratch, scope->shown.count),
                             say_count(scratch, scope->shown.count + scope->unshown.count, "field"),
                             printer->style.verbose ? "" : "; the page or --verbose lists them"));
    if (!printer->style.verbose)
        return;
    print_entry(printer, 0, "Shown", say_list(scratch, scope->shown, ", "));
    if (scope->unshown.count)
        print_entry(printer, 0, "Not shown", say_list(scratch, scope->unshown, ", "));
}

void report_write_text(const report *rep, report_style style, FILE *out)
{
    memory_arena scratch = {0};
    const text_printer printer = {out, style, &scratch};
    if (!is_validation(rep)) {
        print_entry(&printer, 0, "Subject", say_subject(&scratch, rep));
        print_entry(&printer, 0, "Scope", say_scope(&scratch, rep));
        print_fields(&printer, &rep->header.scope);
        putc('\n', out);
    }
    for (size_t i = 0; i < rep->input_count; i++)
        print_input(&printer, &rep->inputs[i]);
    print_tree(&printer, rep);
    print_reasons(&printer, rep, "Out of scope", &rep->summary.out_of_scope);
    print_reasons(&printer, rep, "Unsupported", &rep->summary.unjudged);
    print_findings(&printer, rep);
    print_ids(&printer, "In the baseline, but did not fail", rep->summary.healed);
    print_ids(&printer, "In the baseline, but no such case", rep->header.scope.stale);
    print_ids(&printer, "Passed when the baseline was written, but no longer judged",
              rep->summary.lost);
    print_verdicts(&printer, rep);
    arena_free(&scratch);
}
