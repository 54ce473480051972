/* The cause of a failure, in words that are ready for the user. */
#ifndef BASE_FAILURE_H
#define BASE_FAILURE_H

#include <stdbool.h>

typedef struct {
    bool bad_content; /* the input was read but is wrong, as against a failure of the system */
    char message[1024];
} failure;

/* Both return false, so that a caller can return their result. Long messages are cut. */
bool failure_set(failure *why, const char *format, ...) __attribute__((format(printf, 2, 3)));
bool failure_in_content(failure *why, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

#endif
