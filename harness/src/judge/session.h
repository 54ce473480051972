/* A subject that is known to start, with a judge for it: what `run` and `fuzz` both begin with. */
#ifndef JUDGE_SESSION_H
#define JUDGE_SESSION_H

#include "judge/judge.h"
#include "subject/driver.h"

typedef struct {
    const suite *all;
    subject_driver *driver;
    const json_t *hello; /* NULL for a plain command */
    case_judge *judge;
    bool hopeless; /* it broke down on each of a few plain cases from all over the suite */
} test_session;

/* Close the session whether or not this succeeds. */
bool session_open(test_session *session, const subject_options *options, const suite *all,
                  const profile *given, bool strict, failure *why);
void session_close(test_session *session);

/* A case as this subject takes it. The caller owns the request. */
subject_input session_input(const test_session *session, const test_case *test);

#endif
