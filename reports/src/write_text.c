/* The report for a terminal. The verdict comes last, where the eye rests. */
#include <inttypes.h>

#include "forms.h"
#include "words.h"

enum { FINDINGS_IN_FULL = 10, FINDINGS_LISTED = 30, ITEMS_SHOWN = 5, COMPONENTS_SHOWN = 30 };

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
    memory_pool *scratch = printer->scratch;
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
                    pool_format(scratch, "%s (%s, first at 0x%" PRIx64 ")", note->text,
                                say_count(scratch, note->count, "time"), note->offset));
    }
    putc('\n', printer->out);
}

static void print_unsupported(const text_printer *printer, const report *rep)
{
    const report_summary *summary = &rep->summary;
    if (!summary->reason_count)
        return;
    print(printer, INK_BOLD, "\nUnsupported: %s\n",
          say_count(printer->scratch, summary->totals.of[REPORT_UNSUPPORTED], say_unit(rep)));
    size_t shown = at_most(printer, summary->reason_count, ITEMS_SHOWN);
    uint64_t rest = summary->totals.of[REPORT_UNSUPPORTED];
    for (size_t i = 0; i < shown; i++) {
        print_entry(printer, 2, say_number(printer->scratch, summary->reasons[i].count),
                    *summary->reasons[i].text ? summary->reasons[i].text : "No reason was given.");
        rest -= summary->reasons[i].count;
    }
    if (rest)
        print_entry(printer, 2, say_number(printer->scratch, rest),
                    say_count(printer->scratch, summary->reason_count - shown, "other reason"));
}

static void print_finding(const text_printer *printer, const report *rep, size_t place,
                          bool in_full)
{
    const report_finding *finding = &rep->summary.findings[place];
    const report_case *example = finding->cases[0];
    print(printer, INK_BOLD, "%2zu) ", place + 1);
    print(printer, finding->failures > finding->known ? INK_RED : INK_YELLOW, "%s",
          say_gravity(finding));
    print(printer, in_full ? INK_BOLD : INK_PLAIN, " %s", say_headline(rep, example));
    print(printer, INK_PLAIN, " (%s)\n", say_extent(printer->scratch, rep, finding));
    if (!in_full) {
        print(printer, INK_FAINT, "    %s, %s\n",
              requirement_named(rep, example->requirement)->clause, example->id);
        return;
    }
    print_miss(printer, rep, example, 4);
    size_t shown = is_validation(rep) ? at_most(printer, finding->count, ITEMS_SHOWN) : 1;
    for (size_t i = 1; i < shown; i++)
        print_occurrences(printer, finding->cases[i], 4);
    putc('\n', printer->out);
}

static void print_findings(const text_printer *printer, const report *rep)
{
    const report_summary *summary = &rep->summary;
    if (!summary->finding_count)
        return;
    print(printer, INK_BOLD, "\nFindings\n\n");
    size_t listed = at_most(printer, summary->finding_count, FINDINGS_LISTED);
    bool abridged = listed < summary->finding_count;
    bool in_full = true;
    for (size_t i = 0; i < listed; i++) {
        const report_finding *finding = &summary->findings[i];
        bool known = finding->known && finding->known == finding->failures;
        bool after_short = !in_full;
        in_full = printer->style.verbose || (i < FINDINGS_IN_FULL && !known);
        fputs(in_full && after_short ? "\n" : "", printer->out);
        abridged = abridged || !in_full;
        print_finding(printer, rep, i, in_full);
    }
    print_more(printer, 4, summary->finding_count, listed);
    if (abridged)
        print(printer, INK_PLAIN,
              "%sindex.html and `tpegcheck report --verbose` explain every finding.\n\n",
              in_full ? "" : "\n");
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
    for (size_t i = 0; i < summary->limits.count; i++)
        print_entry(printer, 2, NULL, summary->limits.items[i]);
    if (*rep->header.scope.baseline) {
        print(printer, summary->success ? INK_GREEN : INK_RED, "Against the baseline");
        print(printer, INK_PLAIN, ": %s\n", summary->success_text);
    }
}

void report_write_text(const report *rep, report_style style, FILE *out)
{
    memory_pool scratch = {0};
    const text_printer printer = {out, style, &scratch};
    if (!is_validation(rep)) {
        print_entry(&printer, 0, "Subject", say_subject(&scratch, rep));
        print_entry(&printer, 0, "Scope", say_scope(&scratch, rep));
        putc('\n', out);
    }
    for (size_t i = 0; i < rep->input_count; i++)
        print_input(&printer, &rep->inputs[i]);
    print_tree(&printer, rep);
    print_unsupported(&printer, rep);
    print_findings(&printer, rep);
    if (!rep->summary.finding_count)
        putc('\n', out);
    print_ids(&printer, "In the baseline, but did not fail", rep->summary.healed);
    print_ids(&printer, "In the baseline, but no such case", rep->header.scope.stale);
    print_verdicts(&printer, rep);
    pool_free(&scratch);
}
