/* The keeper: a process that stands between us and a subject, and outlives neither.
 *
 * It adopts the subject's orphans, so it can end even those that left the process group, and it
 * sees our end of its socket close however we die. Only process.c talks to it. */
#ifndef HARNESS_KEEPER_H
#define HARNESS_KEEPER_H

#include "subject/watch.h"

enum { KEEPER_FILES = 3 };

/* The answer to each start, sent once the subject and all its descendants are gone. */
typedef struct {
    int error;  /* the errno of a failed start, or 0 */
    int status; /* as from waitpid */
    watch_record inner;
} keeper_answer;

/* Runs in the child of a fork, and so makes only calls that are safe after one. */
_Noreturn void keeper_serve(int socket, const char *path, char *const *argv, bool watches);

/* `files` become the subject's standard input, output and error. */
bool keeper_send_start(int socket, const int files[KEEPER_FILES]);
void keeper_send_kill(int socket);

#endif
