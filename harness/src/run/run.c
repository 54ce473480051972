#include "run/run.h"

#include "base/clock.h"
#include "base/file.h"
#include "base/memory.h"
#include "base/terminal.h"
#include "diagnosis/baseline.h"
#include "diagnosis/reproducers.h"
#include "judge/session.h"
#include "reports/summary.h"
#include "reports/write.h"
#include "run/plan.h"
#include "run/progress.h"
#include "run/record.h"
#include "subject/interrupt.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

enum { MAX_HANGS_IN_A_ROW = 50, MANY_STARTS = 2000 };

typedef struct {
    const run_settings *settings;
    suite *all;
    selection whole, chosen; /* before and after --shard */
    baseline *known;
    test_session session;
    run_plan plan;
    report *results;
    run_facts facts;
    progress tally;
    size_t hangs_in_a_row, absences;  /* absences: failures for a missing value */
    const test_case *false_complaint; /* a plain stream on whose output --error-pattern matched */
    failure breakdown;                /* why the subject could not be run to the end */
    failure unsaved;                  /* why a list of requests could not be written */
} run_state;

static bool choose_cases(run_state *run, failure *why)
{
    const run_settings *settings = run->settings;
    if (!selection_make_some(run->all, &settings->filter, &run->chosen, why))
        return false;
    selection *chosen = &run->chosen;
    size_t end =
        settings->subject.mode == SUBJECT_EXEC ? SIZE_MAX : suite_count_for_adapters(run->all);
    while (chosen->count > 0 && chosen->cases[chosen->count - 1]->index >= end)
        chosen->count--;
    if (chosen->count == 0)
        return failure_set(why,
                           "no case is selected: those with contrast or probe in their ids only "
                           "find out how a command prints, so they need --exec");
    run->facts.selected = chosen->count;
    run->whole =
        (selection){.cases = (const test_case **)xmemdup((const void *)chosen->cases,
                                                         chosen->count * sizeof *chosen->cases),
                    .count = chosen->count};
    if (settings->shards)
        selection_shard(&run->chosen, (size_t)settings->shard, (size_t)settings->shards);
    return true;
}

static bool read_baseline(run_state *run, failure *why)
{
    const run_settings *settings = run->settings;
    run->known = baseline_read(settings->baseline, run->all, settings->update_baseline, why);
    if (run->known && !settings->update_baseline)
        run->facts.stale = baseline_stale(run->known);
    if (run->known && !settings->update_baseline && baseline_is_outdated(run->known))
        terminal_say("%s is a baseline of version 1, which accepts any failure of a listed case, "
                     "even a new crash. "
                     "To upgrade it, run once with --update-baseline",
                     settings->baseline);
    return run->known != NULL;
}

/* Found out now, and not after an hour of testing. */
static bool check_writable(const char *directory, failure *why)
{
    return file_make_directory(directory, why) &&
           (access(directory, W_OK) == 0 ||
            failure_set(why, "cannot write to %s: %s", directory, strerror(errno)));
}

static bool begin(run_state *run, failure *why)
{
    const run_settings *settings = run->settings;
    test_session *session = &run->session;
    if (!choose_cases(run, why) || (settings->baseline && !read_baseline(run, why)) ||
        !session_open(session, &settings->subject, run->all, settings->profile, settings->strict,
                      why) ||
        !check_writable(settings->out, why))
        return false;
    run->plan = plan_make(session, &run->whole, &run->chosen,
                          !session->hello       ? FIRST_QUICK
                          : settings->fail_fast ? FIRST_NONE
                                                : FIRST_HUGE,
                          settings->filter.quick);
    return plan_start(&run->plan, settings->subject.jobs, why);
}

/* Why the run stops after this step, or NULL. */
static const char *reason_to_stop(run_state *run, const step *done, const subject_fault *fault,
                                  bool is_new_failure)
{
    if (fault && fault->kind == FAULT_HANG)
        run->hangs_in_a_row++;
    else if (!step_is_spared(done))
        run->hangs_in_a_row = 0;
    if (run->hangs_in_a_row >= MAX_HANGS_IN_A_ROW)
        return "gave up, as the subject hung on case after case";
    if (fault && done->selected && run->session.hopeless)
        return fault->kind == FAULT_HANG ? "gave up, as the subject hangs on every input"
                                         : "gave up, as the subject breaks down on every input";
    return is_new_failure && run->settings->fail_fast ? "stopped at the first failure" : NULL;
}

/* A failure that is worse than its entry says so in its reason. */
static baseline_standing consult_baseline(run_state *run, const test_case *test,
                                          const subject_fault *fault, verdict *judged)
{
    bool fails = judged->result == RESULT_FAIL;
    failure_mode mode = failure_mode_of(fault, judged->cause);
    if (run->settings->update_baseline)
        baseline_set(run->known, test->id, fails ? &mode : NULL, judged->result == RESULT_PASS);
    const failure_mode *entry = baseline_entry(run->known, test->id);
    if (!entry)
        return judged->result == RESULT_UNSUPPORTED && baseline_passed(run->known, test)
                   ? STANDING_LOST
                   : STANDING_NONE;
    if (!fails || failure_mode_covers(entry, &mode))
        return STANDING_LISTED;
    size_t length = strlen(judged->reason);
    snprintf(judged->reason + length, sizeof judged->reason - length,
             " The baseline lists it for %s.",
             entry->kind == mode.kind ? "another crash" : failure_kind_phrase(entry->kind));
    return STANDING_NONE;
}

/* Returns whether it is a failure that the baseline does not excuse. */
static bool enter_result(run_state *run, const step *done, const subject_result *result,
                         verdict judged)
{
    baseline_standing standing =
        run->known ? consult_baseline(run, done->test, result->fault, &judged) : STANDING_NONE;
    bool fails = judged.result == RESULT_FAIL, is_new = fails && standing != STANDING_LISTED;
    record_case(run->results, run->settings, done->test, result, &judged, standing);
    progress_add(&run->tally, record_result(judged.result), done->test->id);
    run->absences += fails && judged.is_absence;
    if (is_new)
        progress_failure(&run->tally, done->test->id, judged.cause, judged.reason);
    return is_new;
}

static void take_step(run_state *run, const step *done)
{
    const subject_result *result = &done->own->result;
    verdict judged = done->own->judged;
    if (result->complained && !done->test->control && judged.result == RESULT_PASS)
        run->false_complaint = done->test;
    bool is_new_failure = done->selected && enter_result(run, done, result, judged);
    run->facts.partial = reason_to_stop(run, done, result->fault, is_new_failure);
}

/* Each is reported as one more case, whose id follows from its cause. */
static void enter_sequence_faults(run_state *run)
{
    sequence_faults faults = {0};
    driver_finish(run->session.driver, &faults);
    for (size_t i = 0; i < faults.count; i++) {
        char *name = sequence_name(&faults.items[i]), *id = xprintf(REPORT_EXTRA_CASE "%s", name);
        char *path = sequence_save(&faults.items[i], run->settings->out, &run->unsaved);
        failure_mode mode =
            failure_mode_of(faults.items[i].fault, faults.items[i].fault->signature);
        if (run->settings->update_baseline)
            baseline_set(run->known, id, &mode, false);
        bool listed = run->known && baseline_entry(run->known, id);
        record_sequence(run->results, run->settings, run->all, id, &faults.items[i], path, listed);
        if (!listed)
            progress_failure(&run->tally, id, id, faults.items[i].fault->reason);
        free(path);
        free(id);
        free(name);
    }
    sequence_faults_free(&faults);
}

static void execute(run_state *run)
{
    const run_settings *settings = run->settings;
    run->results = record_start(run->all);
    if (!run->session.hello && !settings->filter.quick && run->chosen.count > MANY_STARTS)
        terminal_say("starting the command for up to %zu cases may take minutes. --quick runs "
                     "only a few from each family, and Ctrl-C keeps the results so far",
                     run->chosen.count);
    run->tally = progress_start(run->chosen.count);
    for (const step *done; !run->facts.partial && (done = plan_next(&run->plan));)
        take_step(run, done);
    if (!driver_stop(run->session.driver, &run->breakdown) && !run->facts.partial)
        run->facts.partial = run->breakdown.message;
    if (run->tally.done == run->chosen.count)
        run->facts.partial = NULL;
    enter_sequence_faults(run);
    progress_end(&run->tally);
    run->facts.judge = run->session.judge;
    run->facts.hello = run->session.hello;
    run->facts.seconds += clock_now();
    run->facts.causes = xcalloc(suite_count(run->all), sizeof *run->facts.causes);
    record_finish(run->results, settings, run->all, &run->facts);
}

static bool update_baseline(const run_state *run, failure *why)
{
    baseline_changes changes;
    if (!run->tally.results[REPORT_PASS]) {
        terminal_say("%s is left as it was, because nothing passed", run->settings->baseline);
        return true;
    }
    if (!baseline_write(run->known, &changes, why))
        return false;
    terminal_say("updated %s: %zu added, %zu removed", run->settings->baseline, changes.added,
                 changes.removed);
    return true;
}

static void give_hints(const run_state *run)
{
    const size_t *results = run->tally.results;
    if (run->false_complaint)
        terminal_say("--error-pattern matches the output for the valid stream %s, so it may excuse "
                     "real faults: make it narrower",
                     run->false_complaint->id);
    if (run->absences > results[REPORT_FAIL] / 2 &&
        !(run->settings->profile && run->settings->profile->claims_elective))
        terminal_say("most failures are for values that are missing. If the subject is not meant "
                     "to report those fields, "
                     "'tpegcheck profile' drafts a profile that says so, for --profile");
    if (run->session.hopeless && run->facts.partial)
        terminal_say("the subject finished not even the simplest inputs. If it is only slow, raise "
                     "--timeout");
    else if (results[REPORT_UNSUPPORTED] < run->tally.done || !run->tally.done ||
             run->facts.partial)
        return;
    else if (!run->session.hello)
        terminal_say(
            "nothing passed: the command's output does not show what the streams "
            "hold.\nUse the option that makes it print what it "
            "decodes, and put {} where the file's name belongs.\n'tpegcheck show CASE --raw' "
            "writes a stream to try it on.");
    else
        terminal_say("nothing passed: the adapter supports none of the selected cases. Check the "
                     "\"applications\" and \"operations\" in its reply to the hello request");
}

/* A shard's findings are not those of the whole run, and a run that stopped early is to end. */
static bool save_reproducers(const run_state *run, failure *why)
{
    const run_settings *settings = run->settings;
    if (!reproducers_save(run->results, run->all, settings->out, why))
        return false;
    if (settings->shards > 1 || run->facts.partial || run->session.hopeless ||
        report_summary_of(run->results)->finding_count == 0)
        return true;
    trial_bench bench = trial_open(&run->session, 1, settings->profile, settings->strict);
    bool saved = reproducers_minimise(run->results, run->facts.causes, &bench,
                                      settings->filter.quick, settings->out, why);
    trial_close(&bench);
    return saved;
}

static int conclude(const run_state *run, failure *why)
{
    const run_settings *settings = run->settings;
    bool saved = report_save(run->results, settings->out, why) && save_reproducers(run, why);
    report_write_text(run->results, (report_style){terminal_has_colour(stdout), settings->verbose},
                      stdout);
    give_hints(run);
    if ((settings->update_baseline && !update_baseline(run, why)) || !saved)
        return STATUS_ERROR;
    terminal_say("the report is %s/index.html", settings->out);
    if (run->unsaved.message[0]) {
        *why = run->unsaved;
        return STATUS_ERROR;
    }
    bool broke_off = run->facts.partial == run->breakdown.message;
    if (broke_off)
        *why = run->breakdown;
    if (broke_off && (interrupt_was_signalled() || !run->tally.results[REPORT_FAIL]))
        return STATUS_ERROR;
    return report_succeeded(run->results) ? STATUS_OK : STATUS_FAULT;
}

int run_suite(const run_settings *settings, report **results, failure *why)
{
    run_state run = {.settings = settings,
                     .facts = {.started = time(NULL), .seconds = -clock_now()}};
    int status = STATUS_ERROR;
    interrupt_catch_signals();
    run.all = profile_suite(settings->profile, settings->registry);
    if (begin(&run, why)) {
        execute(&run);
        status = conclude(&run, why);
    }
    plan_free(&run.plan);
    session_close(&run.session);
    baseline_free(run.known);
    free(run.facts.causes);
    free((void *)run.chosen.cases);
    free((void *)run.whole.cases);
    suite_free(run.all);
    *results = run.results;
    return status;
}
