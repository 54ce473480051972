/* The law of text: what follows a string's marker is the text that was sent, or an escape of it. */
#ifndef JUDGE_COMMAND_TEXT_H
#define JUDGE_COMMAND_TEXT_H

#include "judge/command/transcript.h"
#include "judge/verdict.h"

/* `marker` is where the output has the string's first. The verdict stays a pass, or becomes a miss,
 * or not judged where the command has visibly shortened or replaced the text. */
void text_judge(case_judge *judge, const tpeg_node *string, const transcript *output,
                const token *marker, verdict *out);

#endif
