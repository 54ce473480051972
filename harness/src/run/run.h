/* One run of the suite against a subject. */
#ifndef RUN_RUN_H
#define RUN_RUN_H

#include "reports/report.h"
#include "run/settings.h"

/* Runs it, saves the report, prints it, and returns the exit status. `*results` is the finished
 * report for the caller to free, or NULL if the run never began. `why` is set if
 * something went wrong that the user should hear of. */
int run_suite(const run_settings *settings, report **results, failure *why);

#endif
