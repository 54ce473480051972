/* What the readers of hex, hex dumps and base64 can tell from one line. */
#ifndef CARRIERS_TEXT_FORMS_H
#define CARRIERS_TEXT_FORMS_H

#include "carriers/lines.h"

/* How well a line fits a form. A short word such as "2026" may be data or a title. */
typedef enum { FIT_NONE, FIT_POSSIBLE, FIT_CLEAR } line_fit;

line_fit hex_fit(const text_line *line);
line_fit dump_fit(const text_line *line);
line_fit base64_fit(const text_line *whole);

/* Whether a line that is not valid hex is prose, as against hex with a slip in it. */
bool hex_is_title(const text_line *line);
/* The end of the run of hex digits at `at`. */
const char *hex_run(const char *at, const char *end);
/* Converts pairs of digits, and returns the number of bytes. */
size_t hex_convert(const char *at, const char *end, uint8_t *out);

#endif
