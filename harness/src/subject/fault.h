/* The ways in which a subject breaks down, whatever its input. */
#ifndef SUBJECT_FAULT_H
#define SUBJECT_FAULT_H

#include <stdbool.h>
#include <stddef.h>

typedef enum { FAULT_CRASH, FAULT_HANG, FAULT_FLOOD, FAULT_PROTOCOL } fault_kind;

enum {
    SUBJECT_MAX_OUTPUT = 64 * 1024 * 1024, /* of one run of a command, or one reply */
    FAULT_MAX_EXCERPT = 2000
};

/* Release it with free(). Its strings may hold any bytes from the subject. */
typedef struct {
    fault_kind kind;
    char reason[512]; /* a sentence */
    /* Equal for faults that probably share one bug, as "IndexError in frame.py:parse". It holds
     * no addresses or values. */
    char signature[160];
    bool is_specific;  /* the signature names a place or an error, and is not just "SIGSEGV" */
    bool is_cut_short; /* a hang that was not given the whole timeout: see pace.h */
    /* Of what it printed, without the addresses and process ids that change from run to run. */
    char excerpt[FAULT_MAX_EXCERPT + 1];
} subject_fault;

subject_fault *fault_new(fault_kind kind, const char *signature, const char *format, ...)
    __attribute__((format(printf, 3, 4), returns_nonnull));
subject_fault *fault_flood(void);

/* These set the excerpt to the start or the end of a text. */
void fault_quote_start(subject_fault *fault, const char *text, size_t size);
void fault_quote_end(subject_fault *fault, const char *text, size_t size);

const char *fault_name(fault_kind kind); /* "crash", "hang", "flood" or "protocol error" */

#endif
