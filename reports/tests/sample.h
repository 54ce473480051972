/* Small reports for the tests. */
#ifndef REPORTS_TESTS_SAMPLE_H
#define REPORTS_TESTS_SAMPLE_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "reports/stored.h"
#include "reports/summary.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* A report with the requirements "sync" (18234-2), "crc" (18234-2) and "logo" (18234-7). */
report *sample_begin(void);
report_header sample_header(void);
/* A case without an id is "case/N", and one without a requirement is of "sync". */
report *sample_of(const report_case *cases, size_t count, report_scope scope);
/* One case for each letter: p, w, f or u for its result, in capitals if the baseline lists it.
 * Unsupported too are o, which is out of scope, and n, which is not reported. */
report *sample_from_letters(const char *letters, report_scope scope);

/* The caller frees each of these. */
char *json_text_of(const report *rep);
json_t *json_of(const report *rep);
char *text_of(const report *rep, report_style style);

#define assert_contains(text, part)                                                                \
    do {                                                                                           \
        if (!strstr(text, part))                                                                   \
            fail_msg("\"%s\" is not in: %s", part, text);                                          \
    } while (0)

#endif
