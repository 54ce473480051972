/* The parts that several forms of a report share. */
#ifndef REPORTS_FORMS_H
#define REPORTS_FORMS_H

#include "report/content.h"

typedef enum { INK_PLAIN, INK_BOLD, INK_FAINT, INK_GREEN, INK_YELLOW, INK_RED } text_ink;

text_ink result_ink(report_result result);
text_ink standing_ink(report_standing standing);
text_ink verdict_ink(report_lab_verdict verdict);

/* Where plain text goes. */
typedef struct {
    FILE *out;
    report_style style;
    memory_arena *scratch;
} text_printer;

/* What a CI server would obey is spelled out, so print each text of a report in one piece. */
void print(const text_printer *printer, text_ink ink, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* A label, unless it is NULL, and text wrapped beside it. Nothing if the text is empty. */
void print_entry(const text_printer *printer, int indent, const char *label, const char *text);

/* A table has a column for cases that are out of scope only if there are some. */
static inline size_t shown_columns(const report_summary *summary)
{
    return summary->totals.out_of_scope ? COLUMNS : COLUMN_OUT_OF_SCOPE;
}

/* Results by standard and clause, and by role. */
void print_tree(const text_printer *printer, const report *rep);
/* All that explains one miss of a finding, below the finding's title. */
void print_miss(const text_printer *printer, const report *rep, const report_finding *finding,
                const report_case *test, int indent);
/* The bytes of a miss, and what the subject printed. */
void print_evidence(const text_printer *printer, const report_case *test, int indent);
/* Where a validated input breaks a rule. */
void print_occurrences(const text_printer *printer, const report_case *test, int indent);

/* Text that stays text in XML or HTML, as content or in a quoted attribute. */
void put_markup(const char *text, FILE *out);
/* Text that stays text in a Markdown table. */
void put_code(const char *text, FILE *out);
/* The same, with the bar that opens its cell. */
void put_whole_cell(const char *text, FILE *out);
/* The same, cut short if it is long. */
void put_cell(memory_arena *scratch, const char *text, FILE *out);
/* As many whole lines of Markdown as a CI server's page takes, and a note if that is not all. */
void put_within_limit(const char *markdown, size_t size, FILE *out);

/* The text of a file of reports/templates. */
const char *template_named(const char *name);
/* Begins the last member of a report's JSON. */
#define JSON_CASES ",\n\"cases\": "
/* index.html around the report's JSON. */
void write_page(const report *rep, const char *json, FILE *out);
/* junit.xml, as report_save_junit describes it. */
void write_junit(const report *rep, const report_step *steps, size_t count, FILE *out);

#endif
