/* What a run goes through: the selected cases and the controls that they build on. */
#ifndef RUN_PLAN_H
#define RUN_PLAN_H

#include "cases/selection.h"
#include "judge/judge.h"
#include "subject/adapter.h"
#include "subject/exec.h"

typedef struct step step;

struct step {
    const test_case *test;
    bool selected;   /* otherwise it runs only as a control, and is not reported */
    bool undeclared; /* the adapter's hello rules it out */
    step *control;
    step *gate;        /* --exec: the root control of its application, or NULL */
    size_t dependants; /* steps not yet judged whose control it is */

    /* The subject's part, from a worker. */
    bool done, skipped; /* skipped: its gate was closed */
    adapter_result answer;
    exec_result run;

    /* The judge's part. */
    verdict *verdict; /* kept while it has dependants */
    bool closed;      /* it is unsupported, so a plain command is spared the steps behind it */
};

typedef struct {
    step *steps; /* each after its control */
    size_t count;
} run_plan;

run_plan plan_make(const suite *all, const selection *chosen, const case_judge *judge,
                   bool is_exec);
/* Frees what the subject and the judge left in a step. */
void step_clear(step *done);
void plan_free(run_plan *plan);

/* The plainest case that `test` builds on within its own application; it may be `test`. */
const test_case *root_control(const test_case *test);

#endif
