/* One run of the suite against a subject. */
#ifndef RUN_RUN_H
#define RUN_RUN_H

#include "reports/report.h"
#include "run/settings.h"

/* Runs it, saves the report, prints it, and returns the exit status. `*results` is the finished
 * report for the caller to free, or NULL if the run never began. */
int run_suite(const run_settings *settings, report **results);

#endif
