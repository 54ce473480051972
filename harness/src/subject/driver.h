/* The one way to put inputs to a subject. Each worker is a thread with an instance of its own. The
 * caller takes the tasks back in their order, so no result depends on the number of workers. */
#ifndef SUBJECT_DRIVER_H
#define SUBJECT_DRIVER_H

#include "subject/options.h"
#include "subject/sequence.h"

enum { DRIVER_MAX_BATCH = 128 };

typedef struct subject_driver subject_driver;

typedef struct {
    uint64_t number;
    subject_input input;   /* the driver frees its request */
    subject_result result; /* and this, unless the caller moves it out */
    void *own;             /* the job's; `release` frees it */
} driver_task;

/* `prepare` and `finish` run on the worker, which is counted from 0. A task may be done twice. */
typedef struct {
    uint64_t count; /* of tasks */
    double seconds; /* after which no task is begun; 0 for no limit */
    size_t batch;   /* the tasks that an adapter is given at once */
    void *context;
    /* For a command: the number of tasks that the caller must be done with first. May be NULL. */
    uint64_t (*needs)(void *context, uint64_t number);
    /* Fills in the input, or returns false if there is nothing to ask. */
    bool (*prepare)(void *context, size_t worker, driver_task *task);
    void (*finish)(void *context, size_t worker, driver_task *task); /* or NULL */
    void (*release)(void *own);                                      /* or NULL */
} driver_job;

/* Starts the first instance. NULL on failure. The options must outlive the driver. */
subject_driver *driver_open(const subject_options *options, failure *why);
/* Lets the instances exit, and adds the faults that no input caused alone. */
void driver_finish(subject_driver *driver, sequence_faults *faults);
void driver_close(subject_driver *driver);
/* The value of an adapter's hello, or NULL for a command. */
const json_t *driver_hello(const subject_driver *driver);

/* Asks inputs in order and waits. `results` has room for all. Call it from that worker, or with
 * worker 0 while no job runs. False after an interruption, or if the subject can no longer be run.
 */
bool driver_try(subject_driver *driver, size_t worker, const subject_input *inputs, size_t count,
                subject_result *results, failure *why);

/* Begins a job on at most `workers` workers. False if one of them cannot start. */
bool driver_start(subject_driver *driver, const driver_job *job, size_t workers, failure *why);
/* Waits for the next task, which is valid until the next call. NULL at the end of the job, after
 * an interruption, or when the subject can no longer be run. */
driver_task *driver_next(subject_driver *driver);
/* Ends the job, finished or not. False if a worker could not go on. */
bool driver_stop(subject_driver *driver, failure *why);

#endif
