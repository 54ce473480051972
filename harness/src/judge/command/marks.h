/* Which characters of a command's output a failure points at. */
#ifndef JUDGE_COMMAND_MARKS_H
#define JUDGE_COMMAND_MARKS_H

#include "judge/command/transcript.h"
#include "judge/judge.h"

/* The actual value where there is none. Readers of a stored report go by its first word. */
#define NOT_PRINTED "nothing like it in the output"

/* Quotes a token as the actual value, and marks it. A number is marked with its sign and with the
 * other parts of a fraction, a date or a service id. */
void marks_show_token(const transcript *output, const token *at, verdict *out);

#endif
