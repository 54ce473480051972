/* Faults that take several requests, and the requests that lead to them. */
#ifndef SUBJECT_SEQUENCE_H
#define SUBJECT_SEQUENCE_H

#include "base/failure.h"
#include "subject/exchange.h"

enum { SEQUENCE_MAX_SIZE = 16 * 1024 * 1024, SEQUENCE_MAX_FAULTS = 20 };

/* A fault of an adapter that no request causes alone. */
typedef struct {
    subject_fault *fault;
    bool at_exit;
    buffer requests; /* the lines that it had been sent since it started */
} sequence_fault;

/* One for each cause. */
typedef struct {
    sequence_fault *items;
    size_t count, capacity;
} sequence_faults;

/* Adds a request's line, and drops the oldest lines beyond SEQUENCE_MAX_SIZE. */
void sequence_remember(buffer *requests, const char *line, size_t size);
/* The requests of such lines but for any hello, as inputs of one kind. NULL if a line is none. */
subject_input *sequence_read(const buffer *requests, const char *kind, size_t *count);
void sequence_free_inputs(subject_input *inputs, size_t count);

/* Takes over what is in `found`, and drops it if its cause is known or there is no room. */
void sequence_add(sequence_faults *faults, sequence_fault found);
/* Names a fault by its cause, as "exit-1a2b3c4d". The caller frees the name. */
char *sequence_name(const sequence_fault *found);
/* Writes a hello and the requests to FOLDER/NAME.jsonl. Returns the path, for the caller to free,
 * or NULL. */
char *sequence_save(const sequence_fault *found, const char *folder, failure *why);
void sequence_faults_free(sequence_faults *faults);

#endif
