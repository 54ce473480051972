/* Tells a crash from a refusal, by how a process ended and what it printed. */
#ifndef SUBJECT_CRASH_H
#define SUBJECT_CRASH_H

#include "base/buffer.h"
#include "subject/fault.h"

/* The crash that a process shows, or NULL. `status` is as from waitpid; 0 suits a process that
 * still runs. A trace counts only if the runtime, not the program, seems to have printed it,
 * and not if a closed pipe caused it. */
subject_fault *crash_find(int status, const buffer *out, const buffer *err);

/* The crash that an adapter owned up to in these words. */
subject_fault *crash_reported(const char *text, size_t size);

#endif
