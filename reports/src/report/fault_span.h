/* Where in a miss's bytes and output to look. Only its texts say so, which makes this a guess. */
#ifndef REPORTS_FAULT_SPAN_H
#define REPORTS_FAULT_SPAN_H

#include "reports/report.h"

/* Where its output has the wrong value, or NULL. `output` of bytes.js looks in the same way. */
const char *fault_find_in_output(const report_case *test);

#endif
