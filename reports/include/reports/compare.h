/* Two runs of one subject, case by case; or several subjects, requirement by requirement. */
#ifndef REPORTS_COMPARE_H
#define REPORTS_COMPARE_H

#include "reports/write.h"

typedef enum {
    CHANGE_REGRESSED, /* it passed and no longer does, or it fails in a new or worse way */
    CHANGE_FIXED,     /* it warned or failed, and now passes */
    CHANGE_OTHER,     /* such as from failed to unsupported, which is no fix */
    CHANGE_ADDED,     /* only the later run has it */
    CHANGE_REMOVED,   /* only the earlier run has it */
    CHANGE_NONE,
    CHANGE_KINDS
} report_change;

typedef struct {
    size_t of[CHANGE_KINDS];
} report_changes;

/* Counts the cases of each kind, whatever the baselines say. Fails if the reports share no case. */
bool report_compare(const report *before, const report *after, report_changes *changes,
                    failure *why);

/* Markdown is cut to fit the page of a CI job. Only HTML lists every case without `verbose`. */
typedef enum { DOCUMENT_TEXT, DOCUMENT_MARKDOWN, DOCUMENT_HTML } document_format;

void report_write_comparison(const report *before, const report *after, document_format format,
                             report_style style, FILE *out);
void report_write_side_by_side(const report *const *reports, size_t count, document_format format,
                               report_style style, FILE *out);

#endif
