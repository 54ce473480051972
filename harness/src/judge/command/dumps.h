/* Tells listings of the input's bytes from what was decoded. */
#ifndef JUDGE_COMMAND_DUMPS_H
#define JUDGE_COMMAND_DUMPS_H

#include "judge/command/transcript.h"

/* Sets `is_dump` on runs of hex that the input has, on the characters beside them, and on markers
 * that still have their length byte before them. */
void dumps_mark(transcript *output, const uint8_t *input, size_t input_size);

#endif
