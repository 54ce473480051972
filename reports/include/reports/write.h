/* A finished report in each of its forms. The caller checks the stream for errors. */
#ifndef REPORTS_WRITE_H
#define REPORTS_WRITE_H

#include <stdio.h>

#include "base/failure.h"
#include "reports/report.h"

typedef struct {
    bool colour;
    bool verbose; /* every clause and every finding, however many */
} report_style;

void report_write_text(const report *rep, report_style style, FILE *out);
void report_write_json(const report *rep, FILE *out);
void report_write_junit(const report *rep, FILE *out);
void report_write_markdown(const report *rep, FILE *out);
void report_write_html(const report *rep, FILE *out);

/* Writes report.json, junit.xml, summary.md and index.html, each atomically, into a directory
 * that it makes if need be. */
bool report_save(const report *rep, const char *directory, failure *why);

#endif
