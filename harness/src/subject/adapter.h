/* An adapter as the subject: docs/adapters.md, over pipes or TCP.
 * One thread uses it at a time; make one for each thread. */
#ifndef SUBJECT_ADAPTER_H
#define SUBJECT_ADAPTER_H

#include "subject/fault.h"
#include "subject/options.h"

#include <jansson.h>

typedef struct adapter_subject adapter_subject;

/* It has either a reply or a fault. */
typedef struct {
    json_t *reply; /* an object with "value", "refused" or "unsupported" */
    subject_fault *fault;
    size_t size; /* of the reply's line */
} adapter_result;

/* Starts it and checks its hello. On failure it returns NULL and appends the adapter's standard
 * error to `said`. The options must outlive it. */
adapter_subject *adapter_open(const subject_options *options, buffer *said, failure *why);
void adapter_close(adapter_subject *subject);

/* The value of its hello, which lives as long as the subject. */
const json_t *adapter_hello(const adapter_subject *subject);

/* Asks each request, a JSON object without an id, and fills in the results in order. Hundreds at
 * a time are much faster than one. It returns early after a fault, having found the request
 * that is to blame, and after huge replies: ask the rest again.
 * Returns the number of results, which is 0 only if it was
 * interrupted or the adapter cannot be started again. */
size_t adapter_ask(adapter_subject *subject, json_t *const *requests, size_t count,
                   adapter_result *results, failure *why);
void adapter_result_free(adapter_result *result);

#endif
