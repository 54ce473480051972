/* A program that is run again and again, each time in its own session and without core files.
 * When one run ends, so does every process that it started. One thread uses it at a time. */
#ifndef SUBJECT_PROCESS_H
#define SUBJECT_PROCESS_H

#include "base/buffer.h"
#include "base/failure.h"
#include "subject/watch.h"

#include <sys/types.h>

typedef struct {
    pid_t keeper;
    int ended; /* becomes readable when the run has ended */
    /* Our ends of its standard streams, which never block; -1 when closed. */
    int in, out, err;
    bool running;
    int status;         /* as from waitpid, after process_stop */
    int exec_error;     /* the errno if it could not be run at all, after process_stop */
    watch_record inner; /* after process_stop, if it is watched */
} process;

enum { PROCESS_PIPE = -1 };

/* `path` is looked up as execvp does. */
bool process_open(process *child, const char *path, const char *const *argv, bool watched,
                  failure *why);
/* `input` is a file for its standard input, or PROCESS_PIPE. */
bool process_start(process *child, int input, failure *why);
/* Kills what still runs. What it wrote can be read until the next start. */
void process_stop(process *child);
void process_close(process *child);

/* Appends what is ready, and closes the file at its end. Returns whether anything came. */
bool process_read(int *file, buffer *out);
void process_close_file(int *file);

#endif
