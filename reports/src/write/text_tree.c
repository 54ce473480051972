/* Results by standard and clause. A requirement has a row of its own only if it was missed. */
#include <string.h>

#include "report/words.h"
#include "write/forms.h"

enum {
    MISSED_SHOWN = 12, /* in each standard */
    LABEL_WIDTH = 10,
    TITLE_WIDTH = 64 /* with the mark and the label */
};

static const struct {
    report_result result;
    const char *heading;
    int width;
} columns[REPORT_RESULTS] = {{REPORT_PASS, "passed", 7},
                             {REPORT_FAIL, "failed", 8},
                             {REPORT_WARN, "warned", 8},
                             {REPORT_UNSUPPORTED, "unsupported", 13}};

static int characters_in(const char *text)
{
    int count = 0;
    for (; *text; text++)
        count += ((unsigned char)*text & 0xC0) != 0x80;
    return count;
}

static void print_counts(const text_printer *printer, report_tally tally)
{
    int gap = 0; /* no line ends in spaces */
    for (size_t i = 0; i < REPORT_RESULTS; i++) {
        uint64_t count = tally.of[columns[i].result];
        gap += columns[i].width;
        if (!count)
            continue;
        print(printer, result_ink(columns[i].result), " %*s", gap - 1,
              say_number(printer->scratch, count));
        gap = 0;
    }
}

/* `idle` stands in place of the counts if there are none. */
static void print_row(const text_printer *printer, int indent, const char *label, const char *title,
                      report_tally tally, const char *idle)
{
    static const char *const marks[] = {
        [REPORT_PASS] = "✔", [REPORT_WARN] = "!", [REPORT_FAIL] = "✘", [REPORT_UNSUPPORTED] = "-"};
    report_result result = tally_result(tally);
    int room = TITLE_WIDTH - indent - 2;
    const char *text =
        shorten(printer->scratch,
                arena_format(printer->scratch, "%-*s %s", LABEL_WIDTH, label, title), (size_t)room);
    print(printer, result_ink(result), "%*s%s ", indent, "", marks[result]);
    print(printer, indent ? INK_PLAIN : INK_BOLD, "%s%*s", text, room - characters_in(text), "");
    if (tally_total(tally))
        print_counts(printer, tally);
    else
        print(printer, INK_FAINT, " %s", idle);
    putc('\n', printer->out);
}

static void print_requirement(const text_printer *printer, const report *rep, size_t place)
{
    const report_requirement *requirement = &rep->requirements[place];
    const char *space = strchr(requirement->clause, ' ');
    bool verbose = printer->style.verbose;
    print_row(printer, 2, space ? space + 1 : "", verbose ? requirement->id : requirement->summary,
              rep->summary.by_requirement[place],
              *requirement->untestable ? "untestable" : "not tested");
    if (verbose)
        print_entry(printer, 4 + LABEL_WIDTH + 1, NULL, requirement->summary);
}

static void print_standard(const text_printer *printer, const report *rep,
                           const report_standard *standard)
{
    print_row(printer, 0, standard->part, standard->title, standard->tally, "not tested");
    size_t missed = 0;
    for (size_t i = standard->first; i < standard->first + standard->count; i++) {
        const uint64_t *results = rep->summary.by_requirement[i].of;
        if (printer->style.verbose ||
            ((results[REPORT_FAIL] || results[REPORT_WARN]) && missed++ < MISSED_SHOWN))
            print_requirement(printer, rep, i);
    }
    if (missed > MISSED_SHOWN)
        print(printer, INK_PLAIN, "    and %s more\n",
              say_number(printer->scratch, missed - MISSED_SHOWN));
}

void print_tree(const text_printer *printer, const report *rep)
{
    if (!rep->case_count && !printer->style.verbose)
        return;
    print(printer, INK_FAINT, "%-*s", TITLE_WIDTH,
          is_validation(rep) ? "Checks by standard and clause" : "Cases by standard and clause");
    for (size_t i = 0; i < REPORT_RESULTS; i++)
        print(printer, INK_FAINT, "%*s", columns[i].width, columns[i].heading);
    putc('\n', printer->out);
    for (size_t i = 0; i < rep->summary.standard_count; i++)
        if (printer->style.verbose || tally_total(rep->summary.standards[i].tally))
            print_standard(printer, rep, &rep->summary.standards[i]);
}
