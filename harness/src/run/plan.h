/* What a run goes through: the selected cases and the controls that they build on. */
#ifndef RUN_PLAN_H
#define RUN_PLAN_H

#include "cases/selection.h"
#include "judge/session.h"

typedef struct step step;

struct step {
    const test_case *test;
    bool selected;   /* otherwise it runs only as a control, and is not reported */
    bool undeclared; /* the profile or the adapter's hello rules it out */
    step *control;
    step *gate;           /* --exec: the root control of its application, or NULL */
    size_t dependants;    /* steps not yet judged whose control it is */
    judged_control *kept; /* while it has dependants */
    bool closed;          /* it is unsupported, so a plain command is spared the steps behind it */
};

typedef struct {
    step *steps; /* each after its control */
    size_t count;
    const test_session *session;
} run_plan;

typedef enum {
    FIRST_NONE,
    FIRST_QUICK, /* a command is slow, so it meets every family of cases before any in depth */
    FIRST_HUGE   /* huge counts are what hangs, and the rest can run while a hang is confirmed */
} case_order;

run_plan plan_make(const suite *all, const selection *chosen, case_judge *judge, bool is_exec,
                   case_order first);
/* Hands it to the driver, whose tasks then have the numbers of the steps. */
bool plan_start(run_plan *plan, const test_session *session, size_t jobs, failure *why);
/* Steps are judged in the order of the plan. */
void step_judge(step *done, case_judge *judge, const subject_result *result, verdict *out);
/* Moves out a result that later steps need, and frees what none does any more. */
void step_keep(step *done, subject_result *result, const verdict *judged);
void plan_free(run_plan *plan);

#endif
