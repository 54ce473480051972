#include "release/release.h"

#include "base/escape.h"
#include "base/file.h"
#include "base/memory.h"
#include "base/terminal.h"
#include "campaign/campaign.h"
#include "reports/compare.h"
#include "reports/stored.h"
#include "reports/summary.h"
#include "run/run.h"
#include "subject/interrupt.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

typedef enum { STEP_SUITE, STEP_FUZZ, STEP_COMPARISON, STEPS } step_kind;
typedef enum { NOT_DONE, SKIPPED, PASSED, FAILED } step_result;

static const char *const step_names[] = {"Suite", "Fuzz", "Comparison"};
static const char *const result_names[] = {"not done", "skipped", "passed", "failed"};

typedef struct {
    const release_settings *settings;
    failure *why;
    char *last_passed, *page, *findings; /* paths */
    report *earlier, *latest;
    bool narrower; /* a filter left out cases that the earlier report has */
    step_result results[STEPS];
    buffer details[STEPS]; /* only our own words and numbers, so they need no escaping */
} release;

/* It is read first, as the run may replace it and a wrong name should not cost a whole run. */
static bool load_earlier(release *check)
{
    const char *against = check->settings->against;
    if (!against && access(check->last_passed, F_OK) != 0)
        return true;
    check->earlier = report_load(against ? against : check->last_passed, check->why);
    return check->earlier != NULL;
}

static void run_cases(release *check)
{
    int status = run_suite(&check->settings->run, &check->latest, check->why);
    if (status == STATUS_ERROR)
        return;
    check->results[STEP_SUITE] = status == STATUS_OK ? PASSED : FAILED;
    buffer_puts(&check->details[STEP_SUITE], report_summary_of(check->latest)->success_text);
}

static long long count_at(const json_t *record, const char *key)
{
    return json_integer_value(json_object_get(record, key));
}

/* The fuzzer meets the bugs of the baseline again, and they must not bar every release.
 * Returns the number of the others. */
static size_t print_new_findings(const json_t *findings)
{
    buffer text = {0};
    size_t fresh = 0;
    for (size_t i = 0; i < json_array_size(findings); i++) {
        const json_t *entry = json_array_get(findings, i), *file = json_object_get(entry, "file");
        if (json_object_get(entry, "known"))
            continue;
        buffer_puts(&text, "  new: ");
        escape_terminal(&text, json_string_value(file), json_string_length(file));
        buffer_putc(&text, '\n');
        fresh++;
    }
    fputs(buffer_text(&text), stdout);
    buffer_free(&text);
    return fresh;
}

static void judge_findings(release *check, const json_t *record, int status)
{
    const json_t *findings = json_object_get(record, "findings");
    size_t fresh = print_new_findings(findings);
    size_t known = json_array_size(findings) - fresh;
    bool complete = status != STATUS_ERROR && count_at(record, "inputs") > 0 &&
                    !json_is_true(json_object_get(record, "interrupted"));
    if (fresh || count_at(record, "unlisted"))
        check->results[STEP_FUZZ] = FAILED;
    else if (complete)
        check->results[STEP_FUZZ] = PASSED;
    buffer_printf(&check->details[STEP_FUZZ],
                  "Findings: %zu new, %zu known. Inputs: %lld, of which %lld compared.", fresh,
                  known, count_at(record, "inputs"), count_at(record, "compared"));
}

/* `fuzz` has no --require, so of such a profile it gets only the feed. The caller frees it. */
static profile *claim_for_fuzzer(const profile *given)
{
    if (!given)
        return NULL;
    if (given->source == PROFILE_FILE)
        return profile_new(json_deep_copy(given->document), PROFILE_FILE, given->registry);
    json_t *document = must(json_object());
    profile_note_feed(given, document);
    return profile_new(document, PROFILE_NONE, given->registry);
}

static void run_fuzzer(release *check)
{
    const run_settings *run = &check->settings->run;
    fuzz_settings settings = {.registry = run->registry,
                              .subject = &run->subject,
                              .baseline = run->baseline,
                              .options = run->replay_options,
                              .out = check->findings,
                              .seconds = check->settings->seconds,
                              .seed = check->settings->seed,

                              .strict = run->strict};
    json_t *record = NULL;
    if (settings.seconds <= 0) {
        check->results[STEP_FUZZ] = SKIPPED;
        buffer_puts(&check->details[STEP_FUZZ], "Nothing was fuzzed, because of --seconds 0.");
        return;
    }
    printf("\nFuzzing for %g s\n\n", settings.seconds);
    fflush(stdout);
    profile *claim = claim_for_fuzzer(run->profile);
    settings.profile = claim;
    int status = fuzz_run(&settings, &record, check->why);
    profile_free(claim);
    if (record) {
        fuzz_print(record, stdout);
        judge_findings(check, record, status);
    }
    json_decref(record);
}

static bool is_filtered(const case_filter *filter)
{
    return filter->only.count || filter->skip.count || filter->quick;
}

static void compare(release *check)
{
    const run_settings *run = &check->settings->run;
    buffer *detail = &check->details[STEP_COMPARISON];
    report_style style = {terminal_has_colour(stdout), run->verbose};
    report_changes changes;
    if (!check->earlier) {
        check->results[STEP_COMPARISON] = SKIPPED;
        buffer_puts(detail, "No earlier report: none has passed here, and --against names none.");
    } else if (report_compare(check->earlier, check->latest, &changes, check->why)) {
        putchar('\n');
        report_write_comparison(check->earlier, check->latest, DOCUMENT_TEXT, style, stdout);
        check->results[STEP_COMPARISON] = changes.of[CHANGE_REGRESSED] ? FAILED : PASSED;
        check->narrower = changes.of[CHANGE_REMOVED] && is_filtered(&run->filter);
        buffer_printf(detail, "Cases: %zu regressed, %zu fixed, %zu unchanged, %zu no longer run.",
                      changes.of[CHANGE_REGRESSED], changes.of[CHANGE_FIXED],
                      changes.of[CHANGE_NONE], changes.of[CHANGE_REMOVED]);
    } else {
        failure_set(check->why, "cannot compare: %s", check->why->message);
    }
}

static int overall_status(const release *check)
{
    int status = STATUS_OK;
    for (size_t i = 0; i < STEPS; i++) {
        if (check->results[i] == FAILED && !interrupt_was_signalled())
            return STATUS_FAULT;
        if (check->results[i] == NOT_DONE || interrupt_was_signalled())
            status = STATUS_ERROR;
    }
    return status;
}

static const char *say_verdict(const release *check, int status)
{
    if (status != STATUS_OK)
        return status == STATUS_FAULT ? "NOT READY" : "INCOMPLETE";
    return is_filtered(&check->settings->run.filter) ? "READY, LIMITED SCOPE" : "READY";
}

static bool save_page(const release *check, int status, failure *why)
{
    char *text = NULL;
    size_t size = 0;
    FILE *page = must(open_memstream(&text, &size));
    fprintf(page, "## Release check: %s\n\n| Step | Result | |\n|---|---|---|\n",
            say_verdict(check, status));
    for (size_t i = 0; i < STEPS; i++)
        fprintf(page, "| %s | %s | %s |\n", step_names[i], result_names[check->results[i]],
                buffer_text(&check->details[i]));
    if (check->results[STEP_COMPARISON] >= PASSED) {
        fputc('\n', page);
        report_write_comparison(check->earlier, check->latest, DOCUMENT_MARKDOWN, (report_style){0},
                                page);
    }
    if (fclose(page) != 0)
        out_of_memory();
    bool saved = file_write(check->page, text, size, why);
    free(text);
    return saved;
}

/* Only a run that passed is kept, or running the check twice would hide a regression. It comes from
 * memory, since report.json may have been replaced while the fuzzer ran. */
static bool keep_report(const release *check, failure *why)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = must(open_memstream(&text, &size));
    report_write_json(check->latest, stream);
    if (fclose(stream) != 0)
        out_of_memory();
    bool kept = file_write(check->last_passed, text, size, why);
    free(text);
    return kept;
}

/* The suite's own verdict is in junit.xml already. A step that was not done is no success either.
 */
static bool save_junit(const release *check, failure *why)
{
    static const report_result results[] = {[NOT_DONE] = REPORT_FAIL,
                                            [SKIPPED] = REPORT_UNSUPPORTED,
                                            [PASSED] = REPORT_PASS,
                                            [FAILED] = REPORT_FAIL};
    report_step steps[STEPS - STEP_FUZZ];
    for (size_t i = STEP_FUZZ; i < STEPS; i++)
        steps[i - STEP_FUZZ] =
            (report_step){step_names[i],
                          check->details[i].size ? check->details[i].data : "It could not be done.",
                          results[check->results[i]]};
    return report_save_junit(check->latest, steps, STEPS - STEP_FUZZ, check->settings->run.out,
                             why);
}

static int conclude(const release *check)
{
    int status = overall_status(check);
    if ((status == STATUS_OK && !check->narrower && !keep_report(check, check->why)) ||
        !save_page(check, status, check->why) || !save_junit(check, check->why))
        status = STATUS_ERROR;
    putchar('\n');
    for (size_t i = 0; i < STEPS; i++)
        printf("%-11s %-8s  %s\n", step_names[i], result_names[check->results[i]],
               buffer_text(&check->details[i]));
    printf("Release check: %s\n", say_verdict(check, status));
    return status;
}

static int go_through(release *check)
{
    if (!load_earlier(check))
        return STATUS_ERROR;
    /* An earlier verdict must not outlive a check that breaks off. */
    if (unlink(check->page) != 0 && errno != ENOENT && errno != ENOTDIR) {
        failure_set(check->why, "cannot remove %s: %s", check->page, strerror(errno));
        return STATUS_ERROR;
    }
    run_cases(check);
    if (!check->latest)
        return STATUS_ERROR;
    if (check->results[STEP_SUITE] != NOT_DONE && !interrupt_was_signalled()) {
        run_fuzzer(check);
        compare(check);
    }
    return conclude(check);
}

int release_check(const release_settings *settings, failure *why)
{
    const char *out = settings->run.out;
    release check = {.settings = settings,
                     .why = why,
                     .last_passed = xprintf("%s/last-passed.json", out),
                     .page = xprintf("%s/release.md", out),
                     .findings = xprintf("%s/fuzz", out)};
    int status = go_through(&check);
    for (size_t i = 0; i < STEPS; i++)
        buffer_free(&check.details[i]);
    if (check.earlier)
        report_free(check.earlier);
    if (check.latest)
        report_free(check.latest);
    free(check.last_passed);
    free(check.page);
    free(check.findings);
    return status;
}
