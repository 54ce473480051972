/* Keeps hangs from eating a run. The first input of a kind that takes far longer than the subject
 * usually does is given the whole timeout. If it hangs, others of that kind are cut short.
 * All workers share one pace. */
#ifndef SUBJECT_PACE_H
#define SUBJECT_PACE_H

#include "subject/fault.h"
#include "subject/wait.h"

typedef struct subject_pace subject_pace;

subject_pace *pace_new(double timeout);
void pace_free(subject_pace *pace);

/* Whether an input of a kind has used up the whole timeout, or is being given it right now. */
typedef enum { HANG_UNSEEN, HANG_PENDING, HANG_CONFIRMED } hang_state;
hang_state pace_state(subject_pace *pace, const char *kind);

/* Notes a stall that could not be repeated. Returns whether there was one before. */
bool pace_note_stall(subject_pace *pace);

/* The time for one input. */
typedef struct {
    subject_pace *pace; /* NULL for a plain deadline */
    const char *kind;   /* NULL or empty for an input that always gets the whole timeout */
    bool is_suspect;    /* others are in flight, so lateness only leads to a trial of it alone */
    double started, deadline;
    bool is_extended, confirms;
} input_timer;

input_timer timer_start(subject_pace *pace, const char *kind, bool is_suspect);
/* Works as wait_for_files. */
wait_result timer_wait(input_timer *timer, struct pollfd *files, size_t count);
/* Takes what the last wait gave. Returns the hang if that was WAIT_LATE, and otherwise NULL. */
subject_fault *timer_stop(input_timer *timer, wait_result last);

#endif
