/* A plain command as the subject: one run of the shell for each input.
 * One thread uses it at a time; make one for each thread. */
#ifndef SUBJECT_EXEC_H
#define SUBJECT_EXEC_H

#include "subject/fault.h"
#include "subject/options.h"

typedef struct exec_subject exec_subject;

typedef struct {
    /* Standard output, then standard error, without the input's temporary directory. */
    buffer output;
    size_t error_start; /* where standard error begins */
    int exit_status;
    bool complained;      /* --error-pattern matched */
    subject_fault *fault; /* or NULL */
} exec_result;

/* NULL on failure. The options must outlive it. */
exec_subject *exec_new(const subject_options *options, failure *why);
void exec_free(exec_subject *subject);

/* False, with an empty result, if it was interrupted or the system failed. */
bool exec_run(exec_subject *subject, const void *bytes, size_t size, exec_result *result,
              failure *why);
void exec_result_free(exec_result *result);

typedef struct {
    const void *bytes;
    size_t size;
} exec_input;

typedef enum {
    EXEC_STARTS,
    EXEC_NEVER_FINISHES, /* it hangs or floods on each input */
    EXEC_CANNOT_START    /* or the check was interrupted */
} exec_health;

/* Tries a few plain, valid streams and the empty one, until the command takes one. On
 * EXEC_CANNOT_START it sets `why` and appends the command's standard error to `said`. */
exec_health exec_check(exec_subject *subject, const exec_input *plain, size_t count, buffer *said,
                       failure *why);

#endif
