#include "campaign/campaign.h"

#include <inttypes.h>
#include <string.h>

#include "base/clock.h"
#include "base/file.h"
#include "base/memory.h"
#include "base/terminal.h"
#include "campaign/captures.h"
#include "campaign/minimise.h"
#include "campaign/seeds.h"
#include "subject/interrupt.h"

enum { MAX_REPLAY = 4 * 1024 * 1024, BATCH = 32 };
static const double redraw_seconds = 0.1;

typedef struct {
    const fuzz_settings *settings;
    suite *all;
    fuzz_subject subject;
    seed_set seeds;
    finding_list list;
    double started, drawn;
} campaign;

static bool begin(campaign *run, failure *why)
{
    const fuzz_settings *settings = run->settings;
    interrupt_catch_signals();
    run->all = suite_build(settings->registry);
    run->list = finding_list_new(settings);
    bool opened = trial_open(&run->subject, settings->subject, run->all, settings->strict, why);
    run->started = clock_now();
    return opened;
}

/* A finding stands even if the run broke off after it. */
static int end(campaign *run, bool completed)
{
    int status = run->list.count > 0 ? STATUS_FAULT : completed ? STATUS_OK : STATUS_ERROR;
    trial_close(&run->subject);
    seeds_free(&run->seeds);
    finding_list_free(&run->list);
    suite_free(run->all);
    return status;
}

static void free_tried(void *own)
{
    buffer_free(&((tried_stream *)own)->stream);
    free(own);
}

static bool make_mutant(void *context, size_t worker, driver_task *task)
{
    const campaign *run = context;
    tried_stream *tried = task->own = xcalloc(1, sizeof *tried);
    seeds_make_input(&run->seeds, run->subject.tools[worker].mutator, run->settings->seed,
                     task->number, &tried->stream);
    task->input = trial_input(&run->subject, &tried->stream);
    return true;
}

static void judge_mutant(void *context, size_t worker, driver_task *task)
{
    tried_stream *tried = task->own;
    trial_judge(&((const campaign *)context)->subject, worker, &tried->stream, &task->result,
                &tried->seen);
    subject_result_free(&task->result);
}

static bool take_mutant(campaign *run, const driver_task *task, failure *why)
{
    finding_list *list = &run->list;
    const tried_stream *tried = task->own;
    const finding *found = finding_list_enter(list, &tried->seen, &tried->stream);
    list->seconds = clock_now() - run->started;
    if (found && found->hits == 1)
        terminal_say("found a %s: %s", found->seen.kind,
                     strcmp(found->seen.kind, found->cause) != 0 ? found->cause
                                                                 : found->seen.judged.reason);
    if (list->seconds - run->drawn >= redraw_seconds) {
        run->drawn = list->seconds;
        terminal_progress("%.0f s: %" PRIu64 " inputs (%.0f/s), %" PRIu64 " compared, %zu found",
                          list->seconds, list->inputs, (double)list->inputs / list->seconds,
                          list->compared, list->count);
    }
    return !found || finding_list_save(list, found, why);
}

static bool minimise_finding(void *context, size_t worker, driver_task *task)
{
    const campaign *run = context;
    const finding *found = &run->list.items[task->number];
    tried_stream *tried = task->own = xcalloc(1, sizeof *tried);
    tried->seen = found->seen;
    buffer_add(&tried->stream, buffer_text(&found->stream), found->stream.size);
    minimise(&run->subject, worker, tried);
    return false;
}

static bool take_minimised(campaign *run, const driver_task *task, failure *why)
{
    finding *found = &run->list.items[task->number];
    const tried_stream *tried = task->own;
    finding_list_revise(found, &tried->seen, &tried->stream, tried->state);
    terminal_progress("minimised %" PRIu64 " of %zu", task->number + 1, run->list.count);
    return finding_list_save(&run->list, found, why);
}

static bool do_job(campaign *run, driver_job job,
                   bool (*take)(campaign *, const driver_task *, failure *), failure *why)
{
    subject_driver *driver = run->subject.session.driver;
    job.context = run;
    job.release = free_tried;
    if (!driver_start(driver, &job, run->subject.workers, why))
        return false;
    bool saved = true;
    for (const driver_task *task; saved && (task = driver_next(driver));)
        saved = take(run, task, why);
    terminal_progress("%s", "");
    return driver_stop(driver, why) && saved &&
           (!interrupt_was_signalled() || failure_set(why, "interrupted"));
}

static bool explore(campaign *run, failure *why)
{
    const fuzz_settings *settings = run->settings;
    const driver_job mutation = {.count = settings->runs ? settings->runs : UINT64_MAX,
                                 .seconds = settings->seconds,
                                 .batch = BATCH,
                                 .prepare = make_mutant,
                                 .finish = judge_mutant};
    seeds_add_cases(&run->seeds, &run->subject);
    return do_job(run, mutation, take_mutant, why) &&
           do_job(run,
                  (driver_job){.count = run->list.count, .batch = 1, .prepare = minimise_finding},
                  take_minimised, why);
}

int fuzz_run(const fuzz_settings *settings, json_t **record, failure *why)
{
    campaign run = {.settings = settings};
    *record = NULL;
    if (!captures_cut(settings, &run.seeds.captured, why) || !begin(&run, why) ||
        !file_make_directory(settings->out, why) || !finding_list_save(&run.list, NULL, why))
        return end(&run, false);
    run.list.interrupted = !explore(&run, why);
    bool saved = finding_list_regroup(&run.list, why);
    *record = finding_list_record(&run.list);
    int status = end(&run, !run.list.interrupted);
    return saved ? status : STATUS_ERROR;
}

/* A finding is replayed byte for byte, even if it happens to look like text or gzip. */
static bool replay_file(void *context, const char *path, failure *why)
{
    static const input_forms raw = {.layers = {INPUT_RAW}, .count = 1};
    campaign *run = context;
    const input_forms *forms = run->settings->forms.count ? &run->settings->forms : &raw;
    buffer stream = {0};
    outcome seen;
    bool tried = input_read_all(path, forms, MAX_REPLAY, &stream, NULL, why) &&
                 trial_run(&run->subject, 0, &stream, &seen, why);
    finding *found = tried ? finding_list_enter(&run->list, &seen, &stream) : NULL;
    if (found) {
        free(found->path);
        found->path = xstrdup(path);
    }
    buffer_free(&stream);
    return tried;
}

int fuzz_replay(const fuzz_settings *settings, json_t **record, failure *why)
{
    campaign run = {.settings = settings};
    bool completed = begin(&run, why) && captures_each(settings, replay_file, &run, why);
    run.list.seconds = clock_now() - run.started;
    run.list.interrupted = !completed;
    *record = run.list.inputs > 0 ? finding_list_record(&run.list) : NULL;
    return end(&run, completed);
}
