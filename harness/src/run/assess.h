/* From what a subject did with a step to the verdict on it. */
#ifndef RUN_ASSESS_H
#define RUN_ASSESS_H

#include "run/plan.h"

const subject_fault *step_fault(const step *done); /* or NULL */

/* Steps must come in the order of the plan. A control keeps its verdict for its dependants. */
void assess_step(case_judge *judge, step *done, verdict *out);
/* Frees what no later step needs of it and of its control. */
void assess_release(step *done);

#endif
