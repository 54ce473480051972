/* Which subject to test, and how to name it in a report. */
#ifndef SUBJECT_OPTIONS_H
#define SUBJECT_OPTIONS_H

#include "base/buffer.h"
#include "base/digest.h"

typedef enum { SUBJECT_ADAPTER, SUBJECT_EXEC, SUBJECT_CONNECT } subject_mode;

typedef struct {
    subject_mode mode;
    double timeout;
    const char *exec, *error_pattern; /* SUBJECT_EXEC; the pattern may be NULL */
    const char *address;              /* SUBJECT_CONNECT */
    const char *path;                 /* SUBJECT_ADAPTER: the program, */
    const char **argv;                /* and its arguments */
    bool is_reference;                /* none was named, so it is our own `adapter` command */
    size_t jobs;                      /* instances that may run at once */
    /* For commands that repeat a test, quoted for a shell: how tpegcheck was called, and the
     * options that name this subject and must end the line. */
    char *tpegcheck, *naming;
} subject_options;

/* Its command line or address, for people. The caller frees it. */
char *subject_describe(const subject_options *options);
/* The command that puts a stored finding to it again. The caller frees it. */
char *subject_replay_command(const subject_options *options, const char *more_options,
                             const char *path);
/* The digest of the program that it starts, or an empty string if that cannot be told. */
void subject_digest(const subject_options *options, char hex[DIGEST_TEXT]);

#endif
