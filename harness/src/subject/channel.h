/* Lines to and from an adapter, which is either a child process or the far end of a socket. */
#ifndef SUBJECT_CHANNEL_H
#define SUBJECT_CHANNEL_H

#include "subject/fault.h"
#include "subject/options.h"
#include "subject/pace.h"
#include "subject/process.h"

typedef struct {
    const subject_options *options;
    process child;
    int socket;
    bool is_open;
    buffer outgoing; /* append to it; channel_read sends it */
    buffer incoming;
    size_t consumed, searched; /* of `incoming`: handed out, and known to hold no line end */
    buffer log;                /* the end of its standard error */
} channel;

typedef enum {
    CHANNEL_LINE,
    CHANNEL_ENDED,
    CHANNEL_LATE,
    CHANNEL_TOO_LONG,
    CHANNEL_SANITIZER, /* it printed a report, and may still run */
    CHANNEL_INTERRUPTED
} channel_event;

bool channel_init(channel *line, const subject_options *options, failure *why);
/* Starts the process or connects, by a time of wait_clock. */
bool channel_open(channel *line, double deadline, failure *why);
/* Gives the next line, without its end, until the next call. */
channel_event channel_read(channel *line, input_timer *timer, const char **text, size_t *size);
/* Closes the channel after any event but a line, and says what went wrong. It takes over `hang`,
 * which comes with CHANNEL_LATE. */
subject_fault *channel_fail(channel *line, channel_event event, subject_fault *hang);
/* Kills the process or drops the connection. */
void channel_close(channel *line);
/* Lets the process see the end of its input and exit. Returns its crash in doing so, or NULL. */
subject_fault *channel_finish(channel *line);
void channel_free(channel *line);

#endif
