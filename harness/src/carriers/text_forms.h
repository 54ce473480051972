/* What the readers of hex, hex dumps and base64 can tell from one line. */
#ifndef CARRIERS_TEXT_FORMS_H
#define CARRIERS_TEXT_FORMS_H

#include "base/hex.h"
#include "carriers/lines.h"

/* How well a line fits a form. A short word such as "2026" may be data or a title. */
typedef enum { FIT_NONE, FIT_POSSIBLE, FIT_CLEAR } line_fit;

line_fit hex_fit(const text_line *line);
line_fit dump_fit(const text_line *line);
line_fit base64_fit(const text_line *whole);

/* Whether a line that is not valid hex is prose, as against hex with a slip in it. */
bool hex_is_title(const text_line *line);

#endif
