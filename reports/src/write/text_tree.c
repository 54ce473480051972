/* Results by standard and clause, and by role. A requirement has a row of its own only if it was
 * missed. */
#include <string.h>

#include "report/membership.h"
#include "report/words.h"
#include "write/forms.h"

enum {
    MISSED_SHOWN = 12, /* in each standard */
    FINDINGS_NAMED = 8,
    LABEL_WIDTH = 10,
    TABLE_WIDTH = 100
};

static const struct {
    text_ink ink;
    int width;
} columns[COLUMNS] = {
    {INK_GREEN, 7}, {INK_RED, 8}, {INK_YELLOW, 8}, {INK_FAINT, 13}, {INK_FAINT, 14}};

/* Those with a meaning are explained below the table. */
static const struct {
    const char *sign, *meaning;
} marks[] = {
    [STANDING_MET] = {.sign = "✔"},
    [STANDING_FAILED] = {.sign = "✘"},
    [STANDING_WARNED] = {.sign = "!"},
    [STANDING_MOSTLY_UNJUDGED] = {"?", "Fewer than half of the cases in scope were judged."},
    [STANDING_ROBUSTNESS_ONLY] = {"~", "Only damaged input was judged, which shows no content."},
    [STANDING_UNJUDGED] = {.sign = "-"},
    [STANDING_OUT_OF_SCOPE] = {.sign = "-"},
    [STANDING_NOT_TESTED] = {.sign = "-"}};

typedef struct {
    const text_printer *printer;
    const report *rep;
    const finding_list *findings; /* of each requirement */
    size_t columns;
    int title_width; /* with the mark and the label */
    bool marked[STANDINGS];
} result_table;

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
    for (size_t i = 0; i < COLUMNS; i++) {
        uint64_t count = tally_column(tally, i);
        gap += columns[i].width;
        if (!count)
            continue;
        print(printer, columns[i].ink, " %*s", gap - 1, say_number(printer->scratch, count));
        gap = 0;
    }
}

static void print_headings(const result_table *table, const char *first)
{
    print(table->printer, INK_FAINT, "%-*s", table->title_width, first);
    for (size_t i = 0; i < table->columns; i++)
        print(table->printer, INK_FAINT, "%*s", columns[i].width, say_column(i));
    putc('\n', table->printer->out);
}

/* `idle` stands in place of the counts if there are none. */
static void print_row(result_table *table, int indent, const char *title, report_tally tally,
                      const char *idle)
{
    const text_printer *printer = table->printer;
    report_standing standing = indent ? requirement_standing(tally) : row_standing(tally);
    int room = table->title_width - indent - 2;
    const char *text = shorten(printer->scratch, title, (size_t)room);
    table->marked[standing] = true;
    print(printer, standing_ink(standing), "%*s%s ", indent, "", marks[standing].sign);
    print(printer, indent ? INK_PLAIN : INK_BOLD, "%s%*s", text, room - characters_in(text), "");
    if (tally_total(tally))
        print_counts(printer, tally);
    else
        print(printer, INK_FAINT, " %s", idle);
    putc('\n', printer->out);
}

static const char *labelled(const result_table *table, const char *label, const char *title)
{
    return arena_format(table->printer->scratch, "%-*s %s", LABEL_WIDTH, label, title);
}

/* A rule that is printed in another standard than its row's keeps its whole clause. */
static const char *clause_within(const report_standard *standard, const char *clause)
{
    size_t length = strcspn(clause, " ");
    if (length != strlen(standard->part) || !begins_with(clause, standard->part))
        return clause;
    return clause + length + (clause[length] == ' ');
}

static void print_findings_of(const result_table *table, finding_list findings)
{
    const text_printer *printer = table->printer;
    if (!findings.count)
        return;
    print(printer, INK_FAINT, "%*ssee finding%s", 4 + LABEL_WIDTH + 1, "",
          findings.count == 1 ? "" : "s");
    size_t i = 0;
    for (; i < findings.count && (printer->style.verbose || i < FINDINGS_NAMED); i++)
        print(printer, INK_FAINT, "%s %zu", i ? "," : "",
              finding_number(table->rep, findings.items[i]));
    if (i < findings.count)
        print(printer, INK_FAINT, " and %s more", say_number(printer->scratch, findings.count - i));
    putc('\n', printer->out);
}

static void print_requirement(result_table *table, const report_standard *standard, size_t place)
{
    const report_requirement *requirement = &table->rep->requirements[place];
    bool verbose = table->printer->style.verbose;
    print_row(table, 2,
              labelled(table, clause_within(standard, requirement->clause),
                       verbose ? requirement->id : requirement->summary),
              table->rep->summary.by_requirement[place],
              *requirement->untestable ? "untestable" : "not tested");
    if (verbose)
        print_entry(table->printer, 4 + LABEL_WIDTH + 1, NULL, requirement->summary);
    print_findings_of(table, table->findings[place]);
}

static void print_standard(result_table *table, const report_standard *standard)
{
    const text_printer *printer = table->printer;
    print_row(table, 0,
              standard->shared ? standard->title : labelled(table, standard->part, standard->title),
              standard->tally, "not tested");
    size_t missed = 0;
    for (size_t i = standard->first; i < standard->first + standard->count; i++) {
        const uint64_t *results = table->rep->summary.by_requirement[i].of;
        if (printer->style.verbose ||
            ((results[REPORT_FAIL] || results[REPORT_WARN]) && missed++ < MISSED_SHOWN))
            print_requirement(table, standard, i);
    }
    if (missed > MISSED_SHOWN)
        print(printer, INK_PLAIN, "    and %s with a failure or a warning\n",
              say_count(printer->scratch, missed - MISSED_SHOWN, "more requirement"));
}

void print_tree(const text_printer *printer, const report *rep)
{
    const report_summary *summary = &rep->summary;
    if (!rep->case_count && !printer->style.verbose)
        return;
    result_table table = {printer, rep, findings_by_requirement(printer->scratch, rep),
                          shown_columns(summary), .title_width = TABLE_WIDTH};
    /* Under --verbose the titles are ids, which must stay whole, so the last column overhangs. */
    size_t fitted = printer->style.verbose ? COLUMN_OUT_OF_SCOPE : table.columns;
    for (size_t i = 0; i < fitted; i++)
        table.title_width -= columns[i].width;
    print_headings(&table, is_validation(rep) ? "Checks by standard and clause"
                                              : "Cases by standard and clause");
    for (size_t i = 0; i < summary->standard_count; i++)
        if (printer->style.verbose || tally_total(summary->standards[i].tally))
            print_standard(&table, &summary->standards[i]);
    if (summary->role_count)
        print(printer, INK_FAINT, "\nThe same cases by role\n");
    for (size_t i = 0; i < summary->role_count; i++)
        print_row(&table, 0, summary->roles[i].title, summary->roles[i].tally, "not tested");
    const char *gap = "\n";
    for (size_t i = 0; i < STANDINGS; i++) {
        if (table.marked[i] && marks[i].meaning) {
            print(printer, INK_FAINT, "%s%s %s\n", gap, marks[i].sign, marks[i].meaning);
            gap = "";
        }
    }
}
