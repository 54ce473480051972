/* An adapter's reply as a report shows it, with the place of the wrong value in that text. */
#ifndef RUN_REPLY_TEXT_H
#define RUN_REPLY_TEXT_H

#include "judge/judge.h"

/* Compact JSON, which the caller frees. `place` gets the offset and size of what `wrong` names, or
 * zeros. */
char *reply_text(const json_t *reply, const output_mark *wrong, output_mark *place);

#endif
