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

typedef struct {
    char signature[160]; /* the kind of error and the innermost frame of the program's own */
    const char *text;    /* from the trace's first line to the end of the output */
    size_t size;
    bool innermost_last;
} trace;

/* `ending` is an exit status or one of the values above. A NUL must follow the text. */
bool trace_find(const char *text, size_t size, int ending, trace *found);

#endif
