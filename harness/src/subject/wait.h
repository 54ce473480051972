/* Waiting on subjects. Every wait ends at a deadline, or as soon as the user interrupts the
 * program, so that a command can stop its subjects and keep what it has found. */
#ifndef SUBJECT_WAIT_H
#define SUBJECT_WAIT_H

#include <poll.h>
#include <stddef.h>

/* The seconds that this thread has spent watching. The clock all but stands while tpegcheck is
 * paused or the machine sleeps, so that time is not held against a subject. */
double wait_clock(void);

typedef enum { WAIT_READY, WAIT_LATE, WAIT_INTERRUPTED } wait_result;
enum { WAIT_MAX_FILES = 4 };

/* Works as poll, up to a time of wait_clock. */
wait_result wait_for_files(struct pollfd *files, size_t count, double deadline);

#endif
