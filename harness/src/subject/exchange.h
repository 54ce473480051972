/* One input to a subject of any kind, and what came of it. */
#ifndef SUBJECT_EXCHANGE_H
#define SUBJECT_EXCHANGE_H

#include "base/buffer.h"
#include "subject/fault.h"

#include <jansson.h>
#include <stdint.h>

typedef struct {
    const void *bytes; /* for a command */
    size_t size;
    json_t *request; /* for an adapter: an object without an id */
    char kind[120];  /* equal for inputs that would hang for one cause, or empty: see pace.h */
} subject_input;

typedef struct {
    subject_fault *fault; /* or NULL */
    size_t weight;        /* about the memory that it holds */

    /* An adapter's, unless there is a fault: "value", "refused" or "unsupported" is in it. */
    json_t *reply;

    /* A command's standard output, then its standard error, without our temporary directory. */
    buffer output;
    size_t error_start;
    int exit_status;
    bool complained; /* --error-pattern matched */
} subject_result;

static inline void subject_result_free(subject_result *result)
{
    free(result->fault);
    json_decref(result->reply);
    buffer_free(&result->output);
    *result = (subject_result){0};
}

#endif
