/* Threads that put the steps of a plan to the subject, each with an instance of its own.
 * The caller takes the steps back in their order, so no result depends on the number of threads. */
#ifndef RUN_POOL_H
#define RUN_POOL_H

#include "run/contact.h"
#include "run/plan.h"

typedef struct pool pool;

/* The first thread uses the instance in `first`. NULL if no thread can be started. */
pool *pool_start(const subject_options *options, const suite *all, const contact *first,
                 run_plan *plan, size_t jobs, failure *why);

/* Waits for the next step, which tells the pool that the one before is judged. NULL at the end
 * of the plan, after an interruption, or when the subject can no longer be run. */
step *pool_next(pool *workers);

/* Stops and frees the pool. False, with `why` set, if a worker could not go on. */
bool pool_stop(pool *workers, failure *why);

#endif
