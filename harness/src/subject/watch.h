/* Sees how each process of a command ends, also within a pipeline or a script that goes on. It
 * follows them with ptrace, from the keeper, and so makes only calls that are safe after a fork. */
#ifndef SUBJECT_WATCH_H
#define SUBJECT_WATCH_H

#include <stdbool.h>
#include <sys/types.h>

enum { WATCH_MAX_FAILURES = 4 };

typedef struct {
    bool is_following; /* the system may not allow it */
    bool disturbed; /* one needed privileges that a followed process does not get: run it again */
    /* As from waitpid: the processes that died of their own error, and then those that failed. */
    int failures[WATCH_MAX_FAILURES];
    int failure_count;
    int filter_status; /* of the last program such as grep that failed, to say "no match"; or 0 */
} watch_record;

/* In the child, just before its exec. */
void watch_me(void);
/* In the keeper. Deals with the stops of followed processes, and reaps all that have ended but
 * `subject`, which stays a zombie so that its group's id stays its own. Returns whether it is over.
 */
bool watch_poll(pid_t subject, watch_record *record);

#endif
