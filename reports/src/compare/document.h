/* A short document of headings and tables, in plain text, Markdown or HTML. Headings and lines
 * hold only our own words; cells may hold any text of a report. */
#ifndef REPORTS_DOCUMENT_H
#define REPORTS_DOCUMENT_H

#include "reports/compare.h"
#include "write/capture.h"
#include "write/forms.h"

typedef struct {
    const char *text;
    text_ink ink;
    const char *note; /* in smaller type below it; may be empty */
} document_cell;

typedef struct {
    document_format format;
    text_printer printer;
    FILE *out;              /* Markdown reaches it only when its size is known, */
    captured_text markdown; /* and is collected here until then */
    document_cell *cells;   /* of the table under way, row by row */
    size_t cell_count, cell_capacity;
} document_writer;

void document_open(document_writer *page, const char *title);
void document_heading(document_writer *page, const char *text);
void document_line(document_writer *page, text_ink ink, const char *text);
/* The line that the whole document comes to. */
void document_verdict(document_writer *page, text_ink ink, const char *text);
/* Adds a cell to the next table, whose first row is its header. That holds only our own words,
 * apart from the names of subjects, which are in INK_BOLD. */
void document_add(document_writer *page, text_ink ink, const char *text);
/* Gives the last cell a note. */
void document_note(document_writer *page, const char *text);
void document_table(document_writer *page, size_t columns);
/* HTML only: what stands between these two is shown when the reader opens the title. */
void document_fold(document_writer *page, document_cell count, document_cell title,
                   const char *explanation);
void document_fold_end(document_writer *page);
/* A table of who was tested, how and with what verdict, and one of their claims. */
void document_subjects(document_writer *page, const report *const *reports,
                       const char *const *labels, size_t count);
void document_close(document_writer *page);

#endif
