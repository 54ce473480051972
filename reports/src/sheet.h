/* A short document of headings and tables, in plain text, Markdown or HTML. Headings and lines
 * hold only our own words; cells may hold any text of a report. */
#ifndef REPORTS_SHEET_H
#define REPORTS_SHEET_H

#include "forms.h"
#include "reports/compare.h"

typedef struct {
    const char *text;
    text_ink ink;
} sheet_cell;

typedef struct {
    sheet_format format;
    text_printer printer;
    sheet_cell *cells; /* of the table under way, row by row */
    size_t cell_count, cell_capacity;
} sheet;

void sheet_open(sheet *page, const char *title);
void sheet_heading(sheet *page, const char *text);
void sheet_line(sheet *page, text_ink ink, const char *text);
/* Adds a cell to the next table, whose first row is its header and holds only our own words. */
void sheet_add(sheet *page, text_ink ink, const char *text);
void sheet_table(sheet *page, size_t columns);
/* A table of who was tested, how and with what verdict. */
void sheet_subjects(sheet *page, const report *const *reports, const char *const *labels,
                    size_t count);
void sheet_close(sheet *page);

#endif
