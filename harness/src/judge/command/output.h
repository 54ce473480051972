/* The judge of what a plain command prints. docs/testing.md explains the laws. */
#ifndef JUDGE_COMMAND_OUTPUT_H
#define JUDGE_COMMAND_OUTPUT_H

#include "judge/verdict.h"

/* `control` may be NULL. */
void output_judge(case_judge *judge, const test_case *test, const subject_result *result,
                  const judged_control *control, verdict *out);

#endif
