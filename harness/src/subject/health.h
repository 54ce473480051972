/* Tells a subject that cannot start, or can take no input at all, from a decoder with faults. */
#ifndef SUBJECT_HEALTH_H
#define SUBJECT_HEALTH_H

#include "subject/driver.h"

/* Tries a few plain, valid inputs until the subject takes one. False if a command cannot start.
 * `hopeless` means that the subject starts, but breaks down on each of them. */
bool health_check(subject_driver *driver, const subject_input *plain, size_t count, bool *hopeless,
                  failure *why);

#endif
