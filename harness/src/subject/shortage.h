/* Tells a machine that is short of something from a subject that is at fault. */
#ifndef SUBJECT_SHORTAGE_H
#define SUBJECT_SHORTAGE_H

#include "base/failure.h"

/* The most instances for which we may open enough files, which may be none. */
size_t shortage_most_instances(void);

/* Whether a subject that failed says in `log` that it was refused a process, or memory under a
 * tight limit that it has from us. If so, `why` is set. */
bool shortage_find(const char *log, size_t size, failure *why);

#endif
