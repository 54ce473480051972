/* What sanitizers and language runtimes print when a program goes wrong. */
#ifndef SUBJECT_TRACE_H
#define SUBJECT_TRACE_H

#include <stdbool.h>
#include <stddef.h>

/* How a process ended, where it was not with an exit status. */
enum {
    TRACE_KILLED = -1,
    TRACE_ADMITTED = -2 /* it says that it crashed, so any trace will do */
};

enum { TRACE_MAX_SIGNATURE = 160 };

typedef enum {
    TRACE_NONE,
    TRACE_CLOSED_PIPE, /* the only error is that nothing read the program's output */
    TRACE_CRASH
} trace_verdict;

typedef struct {
    /* The kind of error and the innermost three frames of the program's own. */
    char signature[TRACE_MAX_SIGNATURE];
    bool is_specific; /* false if unrelated bugs would have the same signature */
    const char *text; /* the part of the output that is worth quoting */
    size_t size;
    bool innermost_last;
} trace;

/* `ending` is an exit status or one of the values above. `found` is set for TRACE_CRASH. The time
 * is linear in `size`. */
trace_verdict trace_find(const char *text, size_t size, int ending, trace *found);

/* Copies a name. One that does not fit ends in a hash of the whole, so that two stay apart. */
void trace_shorten(char *out, size_t capacity, const char *name, size_t length);

#endif
