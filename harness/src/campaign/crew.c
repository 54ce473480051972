#include "campaign/crew.h"

#include <inttypes.h>
#include <pthread.h>
#include <string.h>

#include "base/memory.h"
#include "base/terminal.h"
#include "campaign/minimise.h"
#include "subject/wait.h"

static const double minimise_seconds = 30; /* for one finding */
enum { REDRAW_MILLISECONDS = 100 };

typedef struct {
    const fuzz_settings *settings;
    probe *first;
    const seed_set *seeds;
    double started;

    pthread_mutex_t lock; /* of all that follows */
    pthread_cond_t mutation_over;
    finding_list *list;
    uint64_t next_input;
    size_t mutating, working; /* threads */
    size_t next_finding, announced;
    bool broken;
    failure why;
} crew;

static void break_off(crew *all, const failure *why)
{
    if (!all->broken)
        all->why = *why;
    all->broken = true;
}

static bool is_over(const crew *all)
{
    double limit = all->settings->seconds;
    return all->broken || wait_was_signalled() ||
           (limit > 0 && wait_clock() - all->started >= limit);
}

/* How many inputs a thread is to make next, from `*first` on. */
static size_t claim_inputs(crew *all, size_t most, uint64_t *first)
{
    pthread_mutex_lock(&all->lock);
    uint64_t left = all->settings->runs ? all->settings->runs - all->next_input : most;
    size_t count = is_over(all) ? 0 : left < most ? (size_t)left : most;
    *first = all->next_input;
    all->next_input += count;
    pthread_mutex_unlock(&all->lock);
    return count;
}

/* Returns how many of the streams are dealt with, which is all of them once the run is over. */
static size_t try_streams(crew *all, probe *instance, const buffer *streams, size_t count,
                          outcome *outcomes)
{
    failure why;
    size_t done = probe_try(instance, streams, count, outcomes, &why);
    pthread_mutex_lock(&all->lock);
    if (done == 0)
        break_off(all, &why);
    all->list->seconds = wait_clock() - all->started;
    for (size_t i = 0; i < done; i++) {
        const finding *found = finding_list_enter(all->list, &outcomes[i], &streams[i]);
        if (found && !finding_list_save(all->list, found, &why))
            break_off(all, &why);
    }
    done = is_over(all) ? count : done;
    pthread_mutex_unlock(&all->lock);
    return done;
}

static void mutate(crew *all, probe *instance, tpeg_mutator *mutator)
{
    buffer streams[PROBE_BATCH] = {{0}};
    outcome *outcomes = xcalloc(PROBE_BATCH, sizeof *outcomes);
    uint64_t first = 0;
    for (size_t count;
         (count = claim_inputs(all, instance->subject.command ? 1 : PROBE_BATCH, &first));) {
        for (size_t i = 0; i < count; i++)
            seeds_make_input(all->seeds, mutator, all->settings->seed, first + i, &streams[i]);
        for (size_t done = 0; done < count;)
            done += try_streams(all, instance, streams + done, count - done, outcomes);
    }
    for (size_t i = 0; i < PROBE_BATCH; i++)
        buffer_free(&streams[i]);
    free(outcomes);
}

/* Is called with the lock held, and lets go of it while the subject runs. */
static void minimise_finding(crew *all, probe *instance, tpeg_mutator *mutator, finding *found)
{
    buffer stream = {0};
    outcome seen = found->seen;
    failure why;
    buffer_add(&stream, buffer_text(&found->stream), found->stream.size);
    pthread_mutex_unlock(&all->lock);
    finding_state state =
        minimise(instance, mutator, &stream, &seen, wait_clock() + minimise_seconds);
    pthread_mutex_lock(&all->lock);
    finding_list_revise(found, &seen, &stream, state);
    if (!finding_list_save(all->list, found, &why))
        break_off(all, &why);
    buffer_free(&stream);
}

/* `instance` is NULL for a thread whose subject did not start. */
static void serve(crew *all, probe *instance)
{
    tpeg_mutator *mutator = must(tpeg_mutator_new(all->settings->registry));
    if (instance)
        mutate(all, instance, mutator);
    pthread_mutex_lock(&all->lock);
    all->mutating--;
    pthread_cond_broadcast(&all->mutation_over);
    while (all->mutating > 0)
        pthread_cond_wait(&all->mutation_over, &all->lock);
    while (instance && !all->broken && !wait_was_signalled() &&
           all->next_finding < all->list->count)
        minimise_finding(all, instance, mutator, &all->list->items[all->next_finding++]);
    all->working--;
    pthread_mutex_unlock(&all->lock);
    tpeg_mutator_free(mutator);
}

static void *serve_first(void *context)
{
    crew *all = context;
    serve(all, all->first);
    return NULL;
}

/* A subject that cannot run twice at once, as one that holds a device, is left to the first. */
static void *serve_another(void *context)
{
    crew *all = context;
    probe own;
    bool opened =
        probe_open_another(&own, all->first, all->settings->subject, all->settings->strict);
    serve(all, opened ? &own : NULL);
    probe_close(&own);
    return NULL;
}

static void draw_progress(const crew *all)
{
    const finding_list *list = all->list;
    double seconds = wait_clock() - all->started;
    buffer line = {0};
    if (all->mutating > 0)
        buffer_printf(&line, "%.0f s: %" PRIu64 " inputs (%.0f/s), %" PRIu64 " compared, %zu found",
                      seconds, list->inputs, (double)list->inputs / seconds, list->compared,
                      list->count);
    else
        buffer_printf(&line, "%.0f s: minimising %zu of %zu", seconds, all->next_finding,
                      list->count);
    buffer_truncate(&line, terminal_width(stderr) - 1);
    fputs(line.data, stderr);
    buffer_free(&line);
}

/* Returns whether any thread still works. */
static bool show_news(crew *all, bool live)
{
    pthread_mutex_lock(&all->lock);
    fputs(live ? CLEAR_LINE : "", stderr);
    for (; all->announced < all->list->count; all->announced++) {
        const finding *found = &all->list->items[all->announced];
        bool says_more = strcmp(found->seen.kind, found->cause) != 0;
        cli_error("found a %s: %s", found->seen.kind,
                  says_more ? found->cause : found->seen.judged.reason);
    }
    bool working = all->working > 0;
    if (live && working)
        draw_progress(all);
    pthread_mutex_unlock(&all->lock);
    return working;
}

bool crew_work(probe *first, const seed_set *seeds, finding_list *list, failure *why)
{
    crew all = {.settings = list->settings,
                .first = first,
                .seeds = seeds,
                .started = wait_clock(),
                .lock = PTHREAD_MUTEX_INITIALIZER,
                .mutation_over = PTHREAD_COND_INITIALIZER,
                .list = list};
    size_t wanted = all.settings->subject->mode == SUBJECT_CONNECT ? 1 : (size_t)all.settings->jobs;
    pthread_t *threads = xcalloc(wanted, sizeof *threads);
    size_t count = 0;
    int error = 0;
    pthread_mutex_lock(&all.lock);
    while (count < wanted && !(error = pthread_create(&threads[count], NULL,
                                                      count ? serve_another : serve_first, &all)))
        all.mutating = all.working = ++count;
    pthread_mutex_unlock(&all.lock);

    bool live = terminal_is_interactive(stderr);
    while (show_news(&all, live))
        poll(NULL, 0, REDRAW_MILLISECONDS);
    for (size_t i = 0; i < count; i++)
        pthread_join(threads[i], NULL);
    free(threads);
    if (count == 0)
        return failure_set(why, "cannot start a thread: %s", strerror(error));
    *why = all.why;
    return wait_was_signalled() ? failure_set(why, "interrupted") : !all.broken;
}
