/* Waiting on subjects. Every wait ends at a deadline, or as soon as the user interrupts the
 * program, so that a command can stop its subjects and keep what it has found. */
#ifndef SUBJECT_WAIT_H
#define SUBJECT_WAIT_H

#include <poll.h>
#include <stdbool.h>
#include <stddef.h>

/* Catches SIGINT, SIGTERM and SIGHUP, and ignores SIGPIPE. Call it before starting a subject or
 * a thread. */
void wait_catch_signals(void);
bool wait_was_signalled(void);

/* While this is on, waits end as they do after a signal. It lets one thread stop the others. */
void wait_cancel(bool on);

/* Seconds on a clock that never jumps. */
double wait_clock(void);

typedef enum { WAIT_READY, WAIT_LATE, WAIT_INTERRUPTED } wait_result;
enum { WAIT_MAX_FILES = 4 };

/* Works as poll, up to a time of wait_clock. */
wait_result wait_for_files(struct pollfd *files, size_t count, double deadline);

#endif
