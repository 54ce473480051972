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

/* A check beside the run, such as the fuzzing of a release. The text may hold any bytes. */
typedef struct {
    const char *name, *text;
    report_result result;
} report_step;

/* Writes junit.xml alone, with one more test case for each step: a failure for REPORT_FAIL, skipped
 * for REPORT_UNSUPPORTED, and else a pass. `rep` is NULL if there was no run. */
bool report_save_junit(const report *rep, const report_step *steps, size_t count,
                       const char *directory, failure *why);

#endif
