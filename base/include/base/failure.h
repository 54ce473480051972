/* The cause of a failure, in words that are ready for the user. */
#ifndef BASE_FAILURE_H
#define BASE_FAILURE_H

#include <stdbool.h>
#include <stddef.h>

/* How a job ended, which is also the exit status of its command. */
enum {
    STATUS_OK = 0,
    STATUS_FAULT = 1, /* the subject or the input is at fault */
    STATUS_ERROR = 2  /* the job could not be done */
};

typedef struct {
    bool bad_content; /* the input was read but is wrong, as against a failure of the system */
    char message[1024];
    char quoted[4000]; /* the last words of a program that would not start, or empty */
} failure;

/* Both return false, so that a caller can return their result. Long messages are cut. */
bool failure_set(failure *why, const char *format, ...) __attribute__((format(printf, 2, 3)));
bool failure_in_content(failure *why, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
/* Adds the end of what a program printed to a failure that is set. Returns false. */
bool failure_quote(failure *why, const char *text, size_t size);

#endif
