/* A plain command as the subject: one run of the shell for each input.
 * One thread uses it at a time; make one for each thread. */
#ifndef SUBJECT_EXEC_H
#define SUBJECT_EXEC_H

#include "subject/exchange.h"
#include "subject/options.h"
#include "subject/pace.h"

typedef struct exec_subject exec_subject;

/* NULL on failure. The options must outlive it. */
exec_subject *exec_new(const subject_options *options, subject_pace *pace, failure *why);
void exec_free(exec_subject *subject);

/* False, with an empty result, if it was interrupted or the system failed. */
bool exec_run(exec_subject *subject, const subject_input *input, subject_result *result,
              failure *why);

#endif
