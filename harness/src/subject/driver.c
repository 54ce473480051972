#include "subject/driver.h"

#include "base/clock.h"
#include "base/memory.h"
#include "subject/adapter.h"
#include "subject/exec.h"
#include "subject/interrupt.h"
#include "subject/shortage.h"

#include <pthread.h>
#include <string.h>

enum {
    SLOTS = 32768,     /* tasks under way, when a slow one holds up the caller */
    BATCHES_AHEAD = 4, /* for each worker, when the caller is what is slow */
    MAX_WAITING_WEIGHT = 2 * SUBJECT_MAX_OUTPUT
};

typedef struct {
    subject_driver *driver;
    pthread_t thread;
    adapter_subject *adapter; /* or */
    exec_subject *command;
} worker_state;

typedef struct {
    driver_task task;
    bool is_done;
} task_slot;

struct subject_driver {
    const subject_options *options;
    subject_pace *pace;
    worker_state *workers;
    size_t threads;
    driver_job job;
    double started;

    pthread_mutex_t lock; /* of all that follows */
    pthread_cond_t for_caller, for_workers;
    task_slot *slots;
    uint64_t claimed, taken, released; /* counts of tasks from the start of the job */
    size_t opening;                    /* workers whose instance is yet to start */
    size_t waiting_weight;             /* of results that are done but not taken */
    bool is_redo_due;                  /* the next task to take is to be done again */
    bool stopping, broken;
    failure why;
};

static bool open_instance(worker_state *self, failure *why)
{
    const subject_options *options = self->driver->options;
    if (options->mode == SUBJECT_EXEC)
        return self->command || (self->command = exec_new(options, self->driver->pace, why));
    return self->adapter || (self->adapter = adapter_open(options, self->driver->pace, why));
}

subject_driver *driver_open(const subject_options *options, failure *why)
{
    if (shortage_most_instances() < options->jobs) {
        failure_set(why, "the limit on open files is too low; raise it (ulimit -n)%s",
                    options->jobs > 1 ? ", or lower --jobs" : "");
        return NULL;
    }
    subject_driver *driver = xcalloc(1, sizeof *driver);
    *driver = (subject_driver){.options = options,
                               .pace = pace_new(options->timeout),
                               .workers = xcalloc(options->jobs, sizeof *driver->workers),
                               .lock = PTHREAD_MUTEX_INITIALIZER,
                               .for_caller = PTHREAD_COND_INITIALIZER,
                               .for_workers = PTHREAD_COND_INITIALIZER,
                               .slots = xcalloc(SLOTS, sizeof *driver->slots)};
    for (size_t i = 0; i < options->jobs; i++)
        driver->workers[i].driver = driver;
    memory_tune_for_json();
    /* Without these, two runtimes print no stack by which to tell one crash from another. */
    setenv("UBSAN_OPTIONS", "print_stacktrace=1", 0);
    if (!getenv("RUST_BACKTRACE") && setenv("RUST_BACKTRACE", "1", 0) == 0)
        setenv("RUST_LIB_BACKTRACE", "0", 0);
    interrupt_catch_signals();
    if (open_instance(driver->workers, why))
        return driver;
    driver_close(driver);
    return NULL;
}

void driver_finish(subject_driver *driver, sequence_faults *faults)
{
    for (size_t i = 0; i < driver->options->jobs; i++)
        if (driver->workers[i].adapter)
            adapter_finish(driver->workers[i].adapter, faults);
}

void driver_close(subject_driver *driver)
{
    if (!driver)
        return;
    for (size_t i = 0; i < driver->options->jobs; i++) {
        exec_free(driver->workers[i].command);
        adapter_close(driver->workers[i].adapter);
    }
    free(driver->workers);
    pace_free(driver->pace);
    free(driver->slots);
    free(driver);
}

const json_t *driver_hello(const subject_driver *driver)
{
    return driver->workers->adapter ? adapter_hello(driver->workers->adapter) : NULL;
}

/* Returns the number of results, which is 0 only on failure. */
static size_t ask(worker_state *self, const subject_input *inputs, size_t count,
                  subject_result *results, failure *why)
{
    return self->command ? exec_run(self->command, inputs, results, why)
                         : adapter_ask(self->adapter, inputs, count, results, why);
}

bool driver_try(subject_driver *driver, size_t worker, const subject_input *inputs, size_t count,
                subject_result *results, failure *why)
{
    size_t have = 0;
    for (size_t got = 1; got && have < count; have += got)
        got = ask(&driver->workers[worker], inputs + have, count - have, results + have, why);
    return have == count;
}

static task_slot *slot_of(const subject_driver *driver, uint64_t number)
{
    return &driver->slots[number % SLOTS];
}

static void break_off(subject_driver *driver, const failure *why)
{
    pthread_mutex_lock(&driver->lock);
    if (!driver->stopping) {
        driver->broken = driver->stopping = true;
        driver->why = *why;
    }
    pthread_cond_signal(&driver->for_caller);
    pthread_cond_broadcast(&driver->for_workers);
    pthread_mutex_unlock(&driver->lock);
}

static bool may_go_ahead(const subject_driver *driver)
{
    size_t lead = slot_of(driver, driver->taken)->is_done
                      ? driver->threads * BATCHES_AHEAD * DRIVER_MAX_BATCH
                      : SLOTS;
    uint64_t under_way = driver->claimed - driver->released;
    return driver->opening == 0 && driver->claimed < driver->job.count && under_way < lead &&
           under_way + DRIVER_MAX_BATCH <= SLOTS && driver->waiting_weight <= MAX_WAITING_WEIGHT &&
           (!driver->job.needs ||
            driver->job.needs(driver->job.context, driver->claimed) <= driver->released);
}

/* The next tasks for a worker; none when it should end. */
static size_t claim(subject_driver *driver, uint64_t *first)
{
    driver_job *job = &driver->job;
    pthread_mutex_lock(&driver->lock);
    while (!driver->stopping && !driver->is_redo_due && !may_go_ahead(driver))
        pthread_cond_wait(&driver->for_workers, &driver->lock);
    uint64_t left = driver->stopping ? 0 : driver->is_redo_due ? 1 : job->count - driver->claimed;
    size_t count = left < job->batch ? (size_t)left : job->batch;
    *first = driver->is_redo_due ? driver->taken : driver->claimed;
    driver->claimed += driver->is_redo_due ? 0 : count;
    driver->is_redo_due = false;
    if (job->seconds > 0 && clock_now() - driver->started >= job->seconds)
        job->count = driver->claimed;
    pthread_mutex_unlock(&driver->lock);
    return count;
}

static void publish(subject_driver *driver, uint64_t first, uint64_t end)
{
    pthread_mutex_lock(&driver->lock);
    for (; first < end; first++) {
        slot_of(driver, first)->is_done = true;
        driver->waiting_weight += slot_of(driver, first)->task.result.weight;
    }
    pthread_cond_signal(&driver->for_caller);
    pthread_mutex_unlock(&driver->lock);
}

static void finish(worker_state *self, driver_task *task, const subject_result *result)
{
    const driver_job *job = &self->driver->job;
    task->result = *result;
    json_decref(task->input.request);
    task->input.request = NULL;
    if (job->finish)
        job->finish(job->context, (size_t)(self - self->driver->workers), task);
}

static bool do_batch(worker_state *self, uint64_t first, size_t count, failure *why)
{
    subject_driver *driver = self->driver;
    subject_input inputs[DRIVER_MAX_BATCH];
    subject_result results[DRIVER_MAX_BATCH];
    uint64_t asked[DRIVER_MAX_BATCH + 1] = {0};
    size_t wanted = 0, have = 0;
    for (uint64_t number = first; number < first + count; number++) {
        driver_task *task = &slot_of(driver, number)->task;
        task->number = number;
        if (driver->job.prepare(driver->job.context, (size_t)(self - driver->workers), task)) {
            inputs[wanted] = task->input;
            asked[wanted++] = number;
        }
    }
    asked[wanted] = first + count;
    publish(driver, first, asked[0]);
    for (size_t got = 1; got && have < wanted; have += got) {
        got = ask(self, inputs + have, wanted - have, results, why);
        for (size_t i = 0; i < got; i++)
            finish(self, &slot_of(driver, asked[have + i])->task, &results[i]);
        publish(driver, asked[have], asked[have + got]);
    }
    return have == wanted;
}

static void *work(void *argument)
{
    worker_state *self = argument;
    subject_driver *driver = self->driver;
    failure why;
    bool going = open_instance(self, &why);
    if (!going && !interrupt_was_signalled()) {
        failure cause = why;
        failure_set(&why,
                    "instance %zu of the subject cannot start: %s. If only one can run at a time, "
                    "use --jobs 1",
                    (size_t)(self - driver->workers) + 1, cause.message);
        failure_quote(&why, cause.quoted, strlen(cause.quoted));
    }
    if (going) {
        pthread_mutex_lock(&driver->lock);
        driver->opening--;
        pthread_cond_signal(&driver->for_caller);
        pthread_cond_broadcast(&driver->for_workers);
        pthread_mutex_unlock(&driver->lock);
    }
    uint64_t first;
    for (size_t count; going && (count = claim(driver, &first));)
        going = do_batch(self, first, count, &why);
    if (!going)
        break_off(driver, &why);
    return NULL;
}

bool driver_start(subject_driver *driver, const driver_job *job, size_t workers, failure *why)
{
    subject_mode mode = driver->options->mode;
    int error = 0;
    pthread_mutex_lock(&driver->lock);
    driver->job = *job;
    driver->job.batch = mode == SUBJECT_EXEC ? 1 : job->batch;
    driver->claimed = driver->taken = driver->released = driver->waiting_weight = 0;
    driver->stopping = driver->broken = driver->is_redo_due = false;
    driver->started = clock_now();
    uint64_t shares = mode == SUBJECT_CONNECT ? 1 : job->count / driver->job.batch;
    workers = shares == 0 ? 1 : shares < workers ? (size_t)shares : workers;
    for (driver->threads = 0; !error && driver->threads < workers; driver->threads += !error) {
        worker_state *next = &driver->workers[driver->threads];
        error = pthread_create(&next->thread, NULL, work, next);
    }
    driver->opening = workers;
    while (!error && driver->opening > 0 && !driver->stopping)
        pthread_cond_wait(&driver->for_caller, &driver->lock);
    bool started = driver->opening == 0;
    pthread_mutex_unlock(&driver->lock);
    if (!started)
        driver_stop(driver, why);
    if (error)
        failure_set(why,
                    "cannot start a thread: %s. Raise the limits on processes and memory (ulimit "
                    "-u and -v), or lower --jobs",
                    strerror(error));
    return started;
}

/* Only the caller touches a task that is done, so this needs no lock. */
static void release(const subject_driver *driver, driver_task *task)
{
    subject_result_free(&task->result);
    json_decref(task->input.request);
    if (task->own)
        driver->job.release(task->own);
    *task = (driver_task){0};
}

/* A hang that was cut short stands only once its kind has used up the whole timeout. If the input
 * that was given it finishes after all, the task is done again. */
static bool is_final(subject_driver *driver, task_slot *next)
{
    const subject_fault *fault = next->is_done ? next->task.result.fault : NULL;
    if (!fault || !fault->is_cut_short)
        return next->is_done;
    hang_state state = pace_state(driver->pace, next->task.input.kind);
    if (state == HANG_UNSEEN) {
        driver->waiting_weight -= next->task.result.weight;
        release(driver, &next->task);
        next->is_done = false;
        driver->is_redo_due = true;
        pthread_cond_broadcast(&driver->for_workers);
    }
    return state == HANG_CONFIRMED;
}

driver_task *driver_next(subject_driver *driver)
{
    task_slot *next = slot_of(driver, driver->taken);
    if (driver->released < driver->taken)
        release(driver, &slot_of(driver, driver->released)->task);
    pthread_mutex_lock(&driver->lock);
    driver->released = driver->taken;
    pthread_cond_broadcast(&driver->for_workers);
    bool is_done;
    while (!(is_done = is_final(driver, next)) && !driver->stopping &&
           driver->taken < driver->job.count)
        pthread_cond_wait(&driver->for_caller, &driver->lock);
    if (is_done) {
        next->is_done = false;
        driver->taken++;
        driver->waiting_weight -= next->task.result.weight;
    }
    pthread_mutex_unlock(&driver->lock);
    return is_done ? &next->task : NULL;
}

bool driver_stop(subject_driver *driver, failure *why)
{
    pthread_mutex_lock(&driver->lock);
    driver->stopping = true;
    interrupt_waits(driver->taken < driver->claimed || driver->opening > 0);
    pthread_cond_broadcast(&driver->for_workers);
    pthread_mutex_unlock(&driver->lock);
    for (size_t i = 0; i < driver->threads; i++)
        pthread_join(driver->workers[i].thread, NULL);
    interrupt_waits(false);
    for (uint64_t number = driver->released; number < driver->claimed; number++) {
        release(driver, &slot_of(driver, number)->task);
        slot_of(driver, number)->is_done = false;
    }
    if (driver->broken)
        *why = driver->why;
    return !driver->broken;
}
