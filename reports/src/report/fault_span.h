/* Where in a miss's bytes and output to look. Only its texts say so, which makes this a guess. */
#ifndef REPORTS_FAULT_SPAN_H
#define REPORTS_FAULT_SPAN_H

#include "reports/report.h"

/* The span that shows the fault, from 1, or 0 if none can be told. */
size_t fault_span_find(const report_case *test, const report_source *source,
                       const report_span *spans, size_t count);

/* Where its output has the wrong value, or NULL. `output` of bytes.js looks in the same way. */
const char *fault_find_in_output(const report_case *test);

#endif
