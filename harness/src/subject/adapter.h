/* An adapter as the subject: docs/adapters.md, over pipes or TCP.
 * One thread uses it at a time; make one for each thread. */
#ifndef SUBJECT_ADAPTER_H
#define SUBJECT_ADAPTER_H

#include "subject/exchange.h"
#include "subject/options.h"
#include "subject/pace.h"
#include "subject/sequence.h"

typedef struct adapter_subject adapter_subject;

/* Starts it and checks its hello. NULL on failure. The options must outlive it. */
adapter_subject *adapter_open(const subject_options *options, subject_pace *pace, failure *why);
/* Lets it exit, and moves to `faults` all that no request caused alone. */
void adapter_finish(adapter_subject *subject, sequence_faults *faults);
void adapter_close(adapter_subject *subject);

/* The value of its hello, which lives as long as the subject. */
const json_t *adapter_hello(const adapter_subject *subject);

/* Asks each request, and fills in the results in order. Hundreds at
 * a time are much faster than one. It returns early after a fault, having found the request
 * that is to blame, and after huge replies: ask the rest again.
 * Returns the number of results, which is 0 only if it was
 * interrupted or the adapter cannot be started again. */
size_t adapter_ask(adapter_subject *subject, const subject_input *inputs, size_t count,
                   subject_result *results, failure *why);

#endif
