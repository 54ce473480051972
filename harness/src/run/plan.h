/* What a run goes through: the selected cases, the controls that they build on, and for a command
 * the witnesses that their outputs are compared with. */
#ifndef RUN_PLAN_H
#define RUN_PLAN_H

#include "cases/selection.h"
#include "judge/session.h"

typedef struct step step;

struct step {
    const test_case *test;
    bool selected;   /* otherwise it is not reported */
    bool is_in_run;  /* it is selected, here or in another shard */
    bool undeclared; /* the profile or the adapter's hello rules it out */
    bool is_witness, is_judged;
    step *control;
    step *gate;          /* --exec: a step that may show this one to be needless, or NULL */
    verdict *closed;     /* of a gate that has: its verdict */
    step *waits_for;     /* its gate, unless it must run before that is judged */
    size_t ready;        /* the number of steps that must have run before it is judged */
    size_t dependants;   /* steps not yet judged whose control it is */
    judged_control *own; /* from when it has run until it is judged and has no dependants */
};

typedef struct {
    step *steps; /* in the order in which they run */
    size_t count, arrived;
    step **to_judge; /* in the order in which they are judged */
    size_t judge_count, judged;
    const test_session *session;
} run_plan;

typedef enum {
    FIRST_NONE,
    FIRST_QUICK, /* a command is slow, so it meets every family of cases before any in depth */
    FIRST_HUGE   /* huge counts are what hangs, and the rest can run while a hang is confirmed */
} case_order;

/* `chosen` is this shard of `whole`. With `quick`, only the witnesses of that selection are run. */
run_plan plan_make(const test_session *session, const selection *whole, const selection *chosen,
                   case_order first, bool quick);
bool plan_start(run_plan *plan, size_t jobs, failure *why);
/* Waits until the next step can be judged, and judges it. Its `own` is valid until the next call.
 * NULL at the end, or when the driver has stopped. */
const step *plan_next(run_plan *plan);
/* Whether the subject was not given the step. */
bool step_is_spared(const step *done);
void plan_free(run_plan *plan);

#endif
