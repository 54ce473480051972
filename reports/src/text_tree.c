/* Results by standard and clause. A requirement has a line of its own only if it was missed. */
#include <string.h>

#include "base/buffer.h"
#include "forms.h"
#include "words.h"

enum { MISSED_SHOWN = 12 }; /* in each standard */

static const char *clause_number(const report_requirement *requirement)
{
    const char *space = strchr(requirement->clause, ' ');
    return space ? space + 1 : "";
}

static void print_mark(const text_printer *printer, report_result result)
{
    static const char *const signs[] = {
        [REPORT_PASS] = "✔", [REPORT_WARN] = "!", [REPORT_FAIL] = "✘", [REPORT_UNSUPPORTED] = "-"};
    print(printer, result_ink(result), "  %s ", signs[result]);
}

static void print_requirement(const text_printer *printer, const report *rep, size_t place)
{
    const report_requirement *requirement = &rep->requirements[place];
    report_tally tally = rep->summary.by_requirement[place];
    print_mark(printer, tally_result(tally));
    print(printer, INK_PLAIN, "%-10s %s  ", clause_number(requirement),
          printer->style.verbose ? requirement->summary
                                 : shorten(printer->scratch, requirement->summary, 58));
    print(printer, INK_FAINT, "%s",
          *requirement->untestable ? "untestable" : say_tally(printer->scratch, tally));
    putc('\n', printer->out);
}

/* One line for all the requirements of a standard that have this result. */
static void print_rest(const text_printer *printer, const report *rep,
                       const report_standard *standard, report_result result, const char *words)
{
    size_t count = 0;
    const char *previous = "";
    buffer clauses = {0};
    for (size_t i = standard->first; i < standard->first + standard->count; i++) {
        report_tally tally = rep->summary.by_requirement[i];
        if (!tally_total(tally) || tally_result(tally) != result)
            continue;
        const char *clause = clause_number(&rep->requirements[i]);
        if (strcmp(clause, previous) != 0)
            buffer_printf(&clauses, " %s", clause);
        previous = clause;
        count++;
    }
    if (count) {
        print_mark(printer, result);
        print(printer, INK_PLAIN, "%s %s:", say_count(printer->scratch, count, "requirement"),
              words);
        print(printer, INK_FAINT, "%s", shorten(printer->scratch, buffer_text(&clauses), 64));
        putc('\n', printer->out);
    }
    buffer_free(&clauses);
}

static void print_standard(const text_printer *printer, const report *rep,
                           const report_standard *standard)
{
    print(printer, INK_BOLD, "%s%s%s", standard->part, *standard->title ? " " : "",
          standard->title);
    print(printer, INK_PLAIN, ": %s\n", say_tally(printer->scratch, standard->tally));
    bool verbose = printer->style.verbose;
    size_t missed = 0;
    for (size_t i = standard->first; i < standard->first + standard->count; i++) {
        const uint64_t *results = rep->summary.by_requirement[i].of;
        if (verbose || ((results[REPORT_FAIL] || results[REPORT_WARN]) && missed++ < MISSED_SHOWN))
            print_requirement(printer, rep, i);
    }
    if (missed > MISSED_SHOWN)
        print(printer, INK_PLAIN, "    and %s more\n",
              say_number(printer->scratch, missed - MISSED_SHOWN));
    if (verbose || tally_result(standard->tally) == REPORT_UNSUPPORTED)
        return;
    print_rest(printer, rep, standard, REPORT_PASS, "met");
    print_rest(printer, rep, standard, REPORT_UNSUPPORTED, "unsupported");
}

void print_tree(const text_printer *printer, const report *rep)
{
    for (size_t i = 0; i < rep->summary.standard_count; i++)
        if (printer->style.verbose || tally_total(rep->summary.standards[i].tally))
            print_standard(printer, rep, &rep->summary.standards[i]);
}
