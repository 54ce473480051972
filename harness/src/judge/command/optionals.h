/* Independence for optional attributes that have no number to follow: texts, and those that are
 * not shown at all. */
#ifndef JUDGE_COMMAND_OPTIONALS_H
#define JUDGE_COMMAND_OPTIONALS_H

#include "judge/command/record.h"
#include "judge/verdict.h"

/* For a case whose focus the command does not show: a miss if it does under another selector bit,
 * or prints its name when a neighbour is sent. */
void optionals_judge_bit(const output_record *kept, const suite *all, const test_case *test,
                         verdict *out);
/* A miss if a text of the record in focus stands under the label that another has when alone. */
void optionals_judge_texts(const output_record *kept, const suite *all, const test_case *test,
                           const transcript *output, verdict *out);

#endif
