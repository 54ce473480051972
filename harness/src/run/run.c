#include "run/run.h"

#include "base/file.h"
#include "base/memory.h"
#include "base/terminal.h"
#include "reports/write.h"
#include "run/assess.h"
#include "run/baseline.h"
#include "run/pool.h"
#include "run/progress.h"
#include "run/record.h"
#include "subject/wait.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

enum { MAX_HANGS_IN_A_ROW = 50, MANY_STARTS = 2000 };

typedef struct {
    const run_settings *settings;
    suite *all;
    selection chosen;
    baseline *known;
    contact first;
    report *results;
    run_facts facts;
    progress tally;
    size_t hangs_in_a_row;
    const test_case *false_complaint; /* a plain stream on whose output --error-pattern matched */
    failure breakdown;                /* why the subject could not be run to the end */
} run_state;

static bool choose_cases(run_state *run)
{
    const run_settings *settings = run->settings;
    if (!selection_make(run->all, &settings->filter, &run->chosen) ||
        !selection_check_not_empty(run->all, &settings->filter, &run->chosen))
        return false;
    run->facts.selected = run->chosen.count;
    if (settings->shards)
        selection_shard(&run->chosen, (size_t)settings->shard, (size_t)settings->shards);
    return true;
}

static bool read_baseline(run_state *run)
{
    const run_settings *settings = run->settings;
    failure why;
    run->known = baseline_read(settings->baseline, run->all, settings->update_baseline, &why);
    if (!run->known)
        cli_error("%s", why.message);
    else if (!settings->update_baseline)
        run->facts.stale = baseline_stale(run->known);
    return run->known != NULL;
}

/* Found out now, and not after an hour of testing. */
static bool check_writable(const char *directory)
{
    failure why;
    bool writable = file_make_directory(directory, &why) &&
                    (access(directory, W_OK) == 0 ||
                     failure_set(&why, "cannot write to %s: %s", directory, strerror(errno)));
    if (!writable)
        cli_error("%s", why.message);
    return writable;
}

static bool prepare(run_state *run)
{
    const run_settings *settings = run->settings;
    run->all = must(suite_build(settings->registry));
    return choose_cases(run) && (!settings->baseline || read_baseline(run)) &&
           contact_open(&run->first, &settings->subject, run->all, settings->strict) &&
           check_writable(settings->out);
}

static void enforce_support(const run_settings *settings, const test_case *test, verdict *judged)
{
    if (judged->result != RESULT_UNSUPPORTED || judged->is_excused ||
        !settings_require(settings, test->application))
        return;
    const char *name = test->application->name;
    judged->result = RESULT_FAIL;
    snprintf(judged->expected, sizeof judged->expected, "support, by --require %s", name);
    snprintf(judged->actual, sizeof judged->actual, "unsupported");
    snprintf(judged->cause, sizeof judged->cause, "%s is required but unsupported", name);
}

/* Why the run stops after this step, or NULL. */
static const char *reason_to_stop(run_state *run, const step *done, bool is_new_failure)
{
    const subject_fault *fault = step_fault(done);
    if (fault && fault->kind == FAULT_HANG)
        run->hangs_in_a_row++;
    else if (!done->undeclared && !done->skipped)
        run->hangs_in_a_row = 0;
    if (run->hangs_in_a_row >= MAX_HANGS_IN_A_ROW)
        return "gave up, as the subject hung on case after case";
    if (fault && done->selected && run->first.hopeless)
        return fault->kind == FAULT_HANG ? "gave up, as the subject hangs on every input"
                                         : "gave up, as the subject breaks down on every input";
    return is_new_failure && run->settings->fail_fast ? "stopped at the first failure" : NULL;
}

/* Returns whether it is a failure that the baseline does not excuse. */
static bool enter_result(run_state *run, const step *done, verdict *judged)
{
    const run_settings *settings = run->settings;
    enforce_support(settings, done->test, judged);
    bool fails = judged->result == RESULT_FAIL;
    if (settings->update_baseline)
        baseline_set(run->known, done->test, fails);
    bool listed = run->known && baseline_lists(run->known, done->test);
    record_case(run->results, settings, done, judged, listed);
    progress_add(&run->tally, record_result(judged->result), done->test->id);
    if (fails && !listed)
        progress_failure(&run->tally, done->test->id, judged->cause, judged->reason);
    return fails && !listed;
}

/* Returns whether the subject could be run for as long as it was wanted. */
static bool go_through(run_state *run, run_plan *plan)
{
    const run_settings *settings = run->settings;
    size_t jobs = run->first.hopeless ? 1 : (size_t)settings->jobs;
    pool *workers =
        pool_start(&settings->subject, run->all, &run->first, plan, jobs, &run->breakdown);
    if (!workers)
        return false;
    for (step *done; !run->facts.partial && (done = pool_next(workers));) {
        verdict judged;
        assess_step(run->first.judge, done, &judged);
        if (done->run.complained && !done->test->control && judged.result == RESULT_PASS)
            run->false_complaint = done->test;
        bool is_new_failure = done->selected && enter_result(run, done, &judged);
        run->facts.partial = reason_to_stop(run, done, is_new_failure);
        assess_release(done);
    }
    return pool_stop(workers, &run->breakdown);
}

static void execute(run_state *run)
{
    const run_settings *settings = run->settings;
    run_plan plan = plan_make(run->all, &run->chosen, run->first.judge, run->first.command);
    run->results = record_start(run->all);
    if (run->first.command && !settings->filter.quick && run->chosen.count > MANY_STARTS)
        cli_error("starting the command for each of %zu cases may take minutes. --quick runs "
                  "only a few from each family, and Ctrl-C keeps the results so far",
                  run->chosen.count);
    run->tally = progress_start(run->chosen.count);
    if (!go_through(run, &plan) && !run->facts.partial)
        run->facts.partial = run->breakdown.message;
    if (run->tally.done == run->chosen.count)
        run->facts.partial = NULL;
    progress_end(&run->tally);
    plan_free(&plan);
    run->facts.hello = run->first.adapter ? adapter_hello(run->first.adapter) : NULL;
    run->facts.seconds += wait_clock();
    record_finish(run->results, settings, run->all, &run->facts);
}

static bool update_baseline(const run_state *run)
{
    baseline_changes changes;
    failure why;
    if (!baseline_write(run->known, &changes, &why)) {
        cli_error("%s", why.message);
        return false;
    }
    cli_error("updated %s: %zu added, %zu removed", run->settings->baseline, changes.added,
              changes.removed);
    return true;
}

static void give_hints(const run_state *run)
{
    const size_t *results = run->tally.results;
    if (run->false_complaint)
        cli_error("--error-pattern matches the output for the valid stream %s, so it may excuse "
                  "real faults: make it narrower",
                  run->false_complaint->id);
    if (run->first.hopeless && run->facts.partial)
        cli_error("the subject finished none of the plainest inputs. If it is only slow, raise "
                  "--timeout");
    else if (results[REPORT_UNSUPPORTED] < run->tally.done || !run->tally.done ||
             run->facts.partial)
        return;
    else if (run->first.command)
        cli_error("nothing passed: the command printed none of the markers that the streams carry "
                  "in their strings and message ids.\nUse the option that makes it print what it "
                  "decodes, and put {} where the file's name belongs.\n'tpegcheck show CASE --raw' "
                  "writes a stream to try it on.");
    else
        cli_error("nothing passed: the adapter supports none of the selected cases. Check the "
                  "\"applications\" and \"operations\" of its hello");
}

static int conclude(const run_state *run)
{
    const run_settings *settings = run->settings;
    report_style style = {terminal_has_colour(stdout), cli_flag(settings->args, "verbose")};
    failure why;
    bool saved = report_save(run->results, settings->out, &why);
    report_write_text(run->results, style, stdout);
    give_hints(run);
    if (settings->update_baseline && !update_baseline(run))
        return CLI_ERROR;
    if (!saved)
        return cli_error("%s", why.message);
    cli_error("the report is %s/index.html", settings->out);
    bool broke_off = run->facts.partial == run->breakdown.message;
    if (broke_off && (wait_was_signalled() || !run->tally.results[REPORT_FAIL]))
        return cli_error("%s", run->breakdown.message);
    return report_succeeded(run->results) ? CLI_OK : CLI_FAULT;
}

int run_suite(const run_settings *settings, report **results)
{
    run_state run = {.settings = settings, .facts = {.started = time(NULL)}};
    int status = CLI_ERROR;
    run.facts.seconds = -wait_clock();
    wait_catch_signals();
    if (prepare(&run)) {
        execute(&run);
        status = conclude(&run);
    }
    contact_close(&run.first);
    baseline_free(run.known);
    free((void *)run.chosen.cases);
    suite_free(run.all);
    *results = run.results;
    return status;
}
