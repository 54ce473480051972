/* A line of progress on standard error, if that is a terminal. */
#ifndef RUN_PROGRESS_H
#define RUN_PROGRESS_H

#include "reports/report.h"

typedef struct {
    size_t total, done;
    size_t results[REPORT_RESULTS];
    bool visible;
    double drawn; /* when, by wait_clock */
} progress;

progress progress_start(size_t total);
void progress_add(progress *line, report_result result, const char *id);
void progress_end(const progress *line);

#endif
