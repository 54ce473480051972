#include "campaign/campaign.h"

#include <inttypes.h>
#include <string.h>

#include "base/clock.h"
#include "base/file.h"
#include "base/memory.h"
#include "base/terminal.h"
#include "campaign/captures.h"
#include "campaign/state.h"
#include "campaign/titles.h"
#include "cases/feed.h"
#include "subject/interrupt.h"

enum {
    BATCH = 32,
    MINIMISE_SECONDS = 30,
    PATIENCE = 200 /* inputs of which none is read */
};
static const double redraw_seconds = 0.1;

/* A stream with what came of it. */
typedef struct {
    buffer stream;
    buffer fed; /* what the subject gets of it, if that is something else */
    outcome seen;
    finding_state state;
    stream_list near_passes;
} tried_stream;

static void free_tried(void *own)
{
    streams_free(&((tried_stream *)own)->near_passes);
    buffer_free(&((tried_stream *)own)->stream);
    buffer_free(&((tried_stream *)own)->fed);
    free(own);
}

static bool make_mutant(void *context, size_t worker, driver_task *task)
{
    const campaign *run = context;
    tried_stream *tried = task->own = xcalloc(1, sizeof *tried);
    seeds_make_input(&run->seeds, run->subject.bench.tools[worker].mutator, run->settings->seed,
                     task->number, &tried->stream);
    task->input =
        trial_input(&run->subject.bench, feed_stream(run->all, &tried->stream, &tried->fed));
    return true;
}

static void judge_mutant(void *context, size_t worker, driver_task *task)
{
    tried_stream *tried = task->own;
    trial_judge(&((const campaign *)context)->subject.bench, worker, &tried->stream, &task->result,
                &tried->seen);
    if (!task->result.fault)
        subject_result_free(&task->result);
}

static bool take_mutant(campaign *run, const driver_task *task, failure *why)
{
    finding_list *list = &run->list;
    const tried_stream *tried = task->own;
    const finding *found = finding_list_enter(list, &tried->seen, &tried->stream);
    list->seconds = clock_now() - run->started;
    if (found && found->hits == 1)
        terminal_say("found a %s%s: %s", known_has(list->known, &found->seen) ? "known " : "",
                     found->seen.kind,
                     strcmp(found->seen.kind, found->cause) != 0 ? found->cause
                                                                 : found->seen.judged.reason);
    if (list->seconds - run->drawn >= redraw_seconds) {
        run->drawn = list->seconds;
        terminal_progress("%.0f s: %" PRIu64 " inputs (%.0f/s), %" PRIu64 " compared, %zu found",
                          list->seconds, list->inputs, (double)list->inputs / list->seconds,
                          list->compared, list->count);
    }
    return (!found || finding_list_save(list, found, why)) &&
           (list->inputs < PATIENCE || campaign_check_tested(run, why));
}

static void note_near_pass(void *context, const buffer *form, const outcome *seen)
{
    tried_stream *tried = context;
    if (tried->seen.is_fault ? !seen->is_fault : outcome_is_pass(seen))
        streams_offer(&tried->near_passes, NULL, (const uint8_t *)buffer_text(form), form->size);
}

static bool minimise_finding(void *context, size_t worker, driver_task *task)
{
    const campaign *run = context;
    const finding *found = &run->list.items[task->number];
    tried_stream *tried = task->own = xcalloc(1, sizeof *tried);
    tried->seen = found->seen;
    buffer_add(&tried->stream, buffer_text(&found->stream), found->stream.size);
    const minimiser how = {&run->subject.bench, worker, .seconds = MINIMISE_SECONDS,
                           .context = tried, .note_other = note_near_pass};
    tried->state = minimise(&how, &tried->stream, &tried->seen);
    return false;
}

static bool take_minimised(campaign *run, const driver_task *task, failure *why)
{
    finding *found = &run->list.items[task->number];
    tried_stream *tried = task->own;
    found->near_passes = tried->near_passes;
    tried->near_passes = (stream_list){0};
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
    if (!driver_start(driver, &job, run->subject.bench.workers, why))
        return false;
    bool saved = true;
    for (const driver_task *task; saved && (task = driver_next(driver));)
        saved = take(run, task, why);
    terminal_progress("%s", "");
    return driver_stop(driver, why) && saved &&
           (!interrupt_was_signalled() || failure_set(why, "interrupted"));
}

/* A field that is wrong in the simplest message is set aside in every mutant, so that message is
 * its finding. */
static bool enter_simplest(campaign *run, failure *why)
{
    const tpeg_registry *registry = suite_registry(run->all);
    bool going = true;
    for (size_t i = 0; going && i < tpeg_registry_count(registry); i++) {
        const test_case *plain = suite_plain(run->all, tpeg_registry_at(registry, i)->name);
        const judged_control *taken = trial_taken(&run->subject.bench, plain);
        if (!taken || taken->judged.flaws.count == 0)
            continue;
        tpeg_reader bytes = case_content_of(run->all, plain).stream;
        buffer stream = {0};
        outcome seen;
        buffer_add(&stream, bytes.at, tpeg_left(&bytes));
        going = trial_run(&run->subject.bench, 0, &stream, false, &seen, why);
        const finding *found =
            going && seen.kind ? finding_list_enter(&run->list, &seen, &stream) : NULL;
        going = going && (!found || finding_list_save(&run->list, found, why));
        buffer_free(&stream);
    }
    return going;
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
    if (run->seeds.models == 0)
        return failure_set(why, "nothing was tested: the feed carries no case to start from");
    return enter_simplest(run, why) && do_job(run, mutation, take_mutant, why) &&
           campaign_check_tested(run, why) &&
           do_job(run,
                  (driver_job){.count = run->list.count, .batch = 1, .prepare = minimise_finding},
                  take_minimised, why);
}

int fuzz_run(const fuzz_settings *settings, json_t **record, failure *why)
{
    campaign run = {.settings = settings};
    *record = NULL;
    if (!captures_cut(settings, &run.seeds.captured, why) || !campaign_begin(&run, why) ||
        !file_make_directory(settings->out, why) || !finding_list_save(&run.list, NULL, why))
        return campaign_end(&run, false);
    run.list.interrupted = !explore(&run, why);
    titles_give(&run.list, &run.subject.bench);
    bool saved = finding_list_regroup(&run.list, why) &&
                 campaign_add_sequence_faults(&run, NULL, why) &&
                 finding_list_save(&run.list, NULL, why);
    *record = finding_list_record(&run.list);
    int status = campaign_end(&run, !run.list.interrupted);
    return saved ? status : STATUS_ERROR;
}
