/* What ends every wait at once: a signal from the user, or an order from another thread. */
#ifndef SUBJECT_INTERRUPT_H
#define SUBJECT_INTERRUPT_H

#include <poll.h>
#include <stdbool.h>

/* Catches SIGINT, SIGTERM and SIGHUP, and ignores SIGPIPE. Call it before starting a subject or
 * a thread. */
void interrupt_catch_signals(void);
bool interrupt_was_signalled(void);

/* While this is on, waits end as they do after a signal. It lets one thread stop the others. */
void interrupt_waits(bool on);

enum { INTERRUPT_FILES = 2 };
/* The files that become readable on an interruption. */
void interrupt_watch(struct pollfd files[INTERRUPT_FILES]);

#endif
