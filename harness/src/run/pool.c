#include "run/pool.h"

#include "base/memory.h"
#include "subject/wait.h"

#include <pthread.h>
#include <string.h>

enum {
    BATCH = 128,       /* steps that an adapter is given at once */
    BATCHES_AHEAD = 4, /* of the judge, for each worker */
    MAX_WAITING_BYTES = 4 * SUBJECT_MAX_OUTPUT
};

typedef struct {
    pool *workers;
    pthread_t thread;
    adapter_subject *adapter;
    exec_subject *command;
} worker;

struct pool {
    const subject_options *options;
    const suite *all;
    run_plan *plan;
    worker *threads;
    size_t thread_count, lead;

    pthread_mutex_t lock;
    pthread_cond_t step_done, step_judged;
    size_t claimed, taken, judged; /* counts of steps from the start of the plan */
    size_t waiting_bytes;          /* of output that is done but not taken */
    bool stopping, broken;
    failure why;
};

static size_t output_size(const step *done)
{
    return done->run.output.size + done->answer.size;
}

/* The next steps for a worker; none when it should end. */
static size_t claim(pool *workers, size_t most, step **first)
{
    pthread_mutex_lock(&workers->lock);
    while (!workers->stopping && workers->claimed < workers->plan->count &&
           (workers->claimed - workers->judged > workers->lead ||
            workers->waiting_bytes > MAX_WAITING_BYTES))
        pthread_cond_wait(&workers->step_judged, &workers->lock);
    size_t left = workers->stopping ? 0 : workers->plan->count - workers->claimed;
    size_t count = left < most ? left : most;
    *first = workers->plan->steps + workers->claimed;
    workers->claimed += count;
    pthread_mutex_unlock(&workers->lock);
    return count;
}

static void publish(pool *workers, step *first, const step *end)
{
    pthread_mutex_lock(&workers->lock);
    for (; first < end; first++) {
        first->done = true;
        workers->waiting_bytes += output_size(first);
    }
    pthread_cond_signal(&workers->step_done);
    pthread_mutex_unlock(&workers->lock);
}

static void break_off(pool *workers, const failure *why)
{
    pthread_mutex_lock(&workers->lock);
    if (!workers->stopping) {
        workers->broken = workers->stopping = true;
        workers->why = *why;
    }
    pthread_cond_signal(&workers->step_done);
    pthread_cond_broadcast(&workers->step_judged);
    pthread_mutex_unlock(&workers->lock);
}

static bool is_shut_out(pool *workers, const step *next)
{
    if (!next->gate)
        return false;
    size_t gate = (size_t)(next->gate - workers->plan->steps);
    pthread_mutex_lock(&workers->lock);
    while (!workers->stopping && workers->judged <= gate)
        pthread_cond_wait(&workers->step_judged, &workers->lock);
    bool closed = workers->judged > gate && next->gate->closed;
    pthread_mutex_unlock(&workers->lock);
    return closed;
}

static bool serve_command(const worker *self, failure *why)
{
    step *next;
    while (claim(self->workers, 1, &next)) {
        next->skipped = is_shut_out(self->workers, next);
        if (!next->skipped &&
            !exec_run(self->command, next->test->bytes, next->test->size, &next->run, why))
            return false;
        publish(self->workers, next, next + 1);
    }
    return true;
}

static bool ask_batch(const worker *self, step *first, size_t count, failure *why)
{
    json_t *requests[BATCH];
    adapter_result results[BATCH];
    step *asked[BATCH + 1] = {0};
    size_t wanted = 0, have = 0, got = 1;
    for (size_t i = 0; i < count; i++) {
        if (!first[i].undeclared) {
            requests[wanted] = must(case_request(self->workers->all, first[i].test));
            asked[wanted++] = &first[i];
        }
    }
    asked[wanted] = first + count;
    publish(self->workers, first, asked[0]);
    for (; got && have < wanted; have += got) {
        got = adapter_ask(self->adapter, requests + have, wanted - have, results, why);
        for (size_t i = have; i < wanted && i < have + got; i++)
            asked[i]->answer = results[i - have];
        publish(self->workers, asked[have], asked[have + got]);
    }
    for (size_t i = 0; i < wanted; i++)
        json_decref(requests[i]);
    return have == wanted;
}

static bool serve_adapter(const worker *self, failure *why)
{
    step *first;
    for (size_t count; (count = claim(self->workers, BATCH, &first));) {
        if (!ask_batch(self, first, count, why))
            return false;
    }
    return true;
}

static void *work(void *argument)
{
    const worker *self = argument;
    failure why;
    if (!(self->command ? serve_command(self, &why) : serve_adapter(self, &why)))
        break_off(self->workers, &why);
    return NULL;
}

/* A subject that cannot run twice at once, as one that holds a device, is left to the first. */
static void *work_with_new_instance(void *argument)
{
    worker *self = argument;
    const subject_options *options = self->workers->options;
    buffer said = {0};
    failure why;
    if (options->mode == SUBJECT_EXEC)
        self->command = exec_new(options, &why);
    else
        self->adapter = adapter_open(options, &said, &why);
    if (self->command || self->adapter)
        work(self);
    exec_free(self->command);
    adapter_close(self->adapter);
    buffer_free(&said);
    return NULL;
}

static size_t useful_threads(subject_mode mode, size_t steps, size_t jobs)
{
    size_t shares = mode == SUBJECT_EXEC ? steps : steps / BATCH;
    if (mode == SUBJECT_CONNECT || shares == 0)
        return 1;
    return shares < jobs ? shares : jobs;
}

pool *pool_start(const subject_options *options, const suite *all, const contact *first,
                 run_plan *plan, size_t jobs, failure *why)
{
    memory_tune_for_json();
    size_t wanted = useful_threads(options->mode, plan->count, jobs);
    pool *workers = xcalloc(1, sizeof *workers);
    *workers = (pool){.options = options,
                      .all = all,
                      .plan = plan,
                      .threads = xcalloc(wanted, sizeof *workers->threads),
                      .lead = wanted * BATCHES_AHEAD * BATCH,
                      .lock = PTHREAD_MUTEX_INITIALIZER,
                      .step_done = PTHREAD_COND_INITIALIZER,
                      .step_judged = PTHREAD_COND_INITIALIZER};
    workers->threads[0] = (worker){.adapter = first->adapter, .command = first->command};
    int error = 0;
    for (size_t i = 0; !error && i < wanted; i++) {
        worker *next = &workers->threads[i];
        next->workers = workers;
        error = pthread_create(&next->thread, NULL, i ? work_with_new_instance : work, next);
        workers->thread_count += !error;
    }
    if (workers->thread_count)
        return workers;
    pool_stop(workers, why);
    failure_set(why, "cannot start a thread: %s", strerror(error));
    return NULL;
}

step *pool_next(pool *workers)
{
    step *next = &workers->plan->steps[workers->taken];
    pthread_mutex_lock(&workers->lock);
    workers->judged = workers->taken;
    pthread_cond_broadcast(&workers->step_judged);
    bool more = workers->taken < workers->plan->count;
    while (more && !next->done && !workers->stopping)
        pthread_cond_wait(&workers->step_done, &workers->lock);
    more = more && next->done;
    if (more) {
        workers->taken++;
        workers->waiting_bytes -= output_size(next);
    }
    pthread_mutex_unlock(&workers->lock);
    return more ? next : NULL;
}

bool pool_stop(pool *workers, failure *why)
{
    pthread_mutex_lock(&workers->lock);
    workers->stopping = true;
    pthread_cond_broadcast(&workers->step_judged);
    pthread_mutex_unlock(&workers->lock);
    wait_cancel(workers->taken < workers->plan->count);
    for (size_t i = 0; i < workers->thread_count; i++)
        pthread_join(workers->threads[i].thread, NULL);
    wait_cancel(false);
    bool sound = !workers->broken;
    if (!sound)
        *why = workers->why;
    free(workers->threads);
    free(workers);
    return sound;
}
