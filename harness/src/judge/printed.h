/* Values in what a plain command prints. Each is judged only where the command's own output for
 * the controls shows how it prints that value, so no format is assumed. */
#ifndef JUDGE_PRINTED_H
#define JUDGE_PRINTED_H

#include "cases/marker.h"
#include "judge/verdict.h"

/* Finds the label after which both a case and its control show their focus, for the verdict. */
void printed_learn(const test_case *test, text_span output, text_span control_output, verdict *out);
/* Compares the number that stands where the control's does. */
void printed_number(const test_case *test, text_span output, const verdict *control,
                    text_span control_output, verdict *out);
/* Compares the characters between the two markers of the focus. */
void printed_text(case_judge *judge, const test_case *test, text_span output, verdict *out);

#endif
