/* Waiting on subjects. Every wait ends at a deadline, or as soon as the user interrupts the
 * program, so that a command can stop its subjects and keep what it has found. */
#ifndef SUBJECT_WAIT_H
#define SUBJECT_WAIT_H

#include "base/clock.h"

#include <poll.h>
#include <stddef.h>

typedef enum { WAIT_READY, WAIT_LATE, WAIT_INTERRUPTED } wait_result;
enum { WAIT_MAX_FILES = 4 };

/* Works as poll, up to a time of clock_now. */
wait_result wait_for_files(struct pollfd *files, size_t count, double deadline);

#endif
