/* Progress on standard error: a line that is redrawn on a terminal, and findings as they come. */
#ifndef RUN_PROGRESS_H
#define RUN_PROGRESS_H

#include "reports/report.h"

typedef struct {
    size_t total, done;
    size_t results[REPORT_RESULTS];
    double drawn;   /* when, by clock_now */
    json_t *causes; /* the keys are those that have been named */
} progress;

progress progress_start(size_t total);
void progress_add(progress *line, report_result result, const char *id);
/* Names a failure, unless an earlier one had its cause or many have been named. */
void progress_failure(progress *line, const char *id, const char *cause, const char *reason);
void progress_end(progress *line);

#endif
