/* The error and the frames that a trace names, and the signature that is made of them. */
#ifndef SUBJECT_TRACE_STACK_H
#define SUBJECT_TRACE_STACK_H

#include "subject/trace.h"

enum { TRACE_MAX_NAME = 128, TRACE_MAX_FRAMES = 64 };

/* A zeroed stack is ready for use. */
typedef struct {
    char kind[TRACE_MAX_NAME];
    char frames[TRACE_MAX_FRAMES][TRACE_MAX_NAME]; /* the program's own, innermost first */
    size_t count, next;                            /* `next` is where a frame is added */
    char runtime_frame[TRACE_MAX_NAME];            /* the innermost of the others */
    bool is_overflow, is_closed_pipe;
    bool is_echo;          /* it only passes on an earlier error, which is the better name */
    const char *quote_end; /* NULL if the trace runs to the end of the output */
} trace_stack;

/* `message` is the line that tells of the error. */
void trace_set_kind(trace_stack *stack, const char *kind, size_t length, const char *message);
/* Adds the caller of the frame that was added last. */
void trace_add_frame(trace_stack *stack, const char *name, size_t length, bool is_runtime);
/* Puts the frames that are added next inside those so far, as befits the cause of an error. */
void trace_go_inward(trace_stack *stack);
bool trace_has_frames(const trace_stack *stack);

/* Sets `signature` and `is_specific`. */
void trace_sign(const trace_stack *stack, trace *found);

#endif
