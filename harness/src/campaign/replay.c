/* Puts stored findings to the subject again. */
#include <string.h>

#include "base/clock.h"
#include "base/memory.h"
#include "base/text_reader.h"
#include "campaign/captures.h"
#include "campaign/state.h"

enum { MAX_REPLAY = 4 * 1024 * 1024 };

static void enter_replayed(campaign *run, const outcome *seen, const buffer *stream,
                           const char *path)
{
    finding *found = finding_list_enter(&run->list, seen, stream);
    if (found) {
        free(found->path);
        found->path = xstrdup(path);
        found->is_replayed = true;
    }
}

/* A finding is replayed byte for byte, even if it happens to look like text or gzip. */
static bool replay_stream(campaign *run, const char *path, failure *why)
{
    static const input_forms raw = {.layers = {INPUT_RAW}, .count = 1};
    const input_forms *forms = run->settings->forms.count ? &run->settings->forms : &raw;
    buffer stream = {0};
    outcome seen;
    bool tried = input_read_all(path, forms, MAX_REPLAY, &stream, NULL, why) &&
                 target_study(&run->subject, &stream, why) &&
                 trial_run(&run->subject.bench, 0, &stream, false, &seen, why);
    if (tried)
        enter_replayed(run, &seen, &stream, path);
    buffer_free(&stream);
    return tried;
}

static bool ask_all(campaign *run, const subject_input *inputs, size_t count, const char *path,
                    failure *why)
{
    subject_result *results = xcalloc(count, sizeof *results);
    bool asked = driver_try(run->subject.session.driver, 0, inputs, count, results, why);
    for (size_t i = 0; i < count; i++) {
        outcome seen = {.was_taken = true};
        if (results[i].fault)
            trial_note_fault(results[i].fault, &seen);
        if (results[i].fault || results[i].reply)
            enter_replayed(run, &seen, &(buffer){0}, path);
        subject_result_free(&results[i]);
    }
    free(results);
    return asked;
}

/* The requests go to an adapter that has seen nothing else, and it is then left to exit. */
static bool replay_requests(campaign *run, const char *path, failure *why)
{
    buffer text = {0};
    subject_input *inputs = NULL;
    size_t count = 0;
    if (!run->subject.session.hello)
        return failure_set(why, "%s holds requests, which only an adapter can take", path);
    if (text_read_file(path, (size_t)2 * SEQUENCE_MAX_SIZE, &text, why) &&
        !(inputs = sequence_read(&text, "", &count)))
        failure_set(why, "%s has a line that is no request of the adapter protocol", path);
    bool tried =
        inputs &&
        campaign_add_sequence_faults(run, run->last_replayed ? run->last_replayed : path, why) &&
        ask_all(run, inputs, count, path, why) && campaign_add_sequence_faults(run, path, why);
    sequence_free_inputs(inputs, inputs ? count : 0);
    buffer_free(&text);
    return tried;
}

static bool replay_file(void *context, const char *path, failure *why)
{
    campaign *run = context;
    const char *extension = strrchr(path, '.');
    if (is_fed_file(path))
        return failure_set(
            why,
            "%s is what the subject got of a finding; replay the stream beside it, which has no %s",
            path, FED_ENDING);
    bool tried = (extension && strcmp(extension, ".jsonl") == 0 ? replay_requests
                                                                : replay_stream)(run, path, why);
    free(run->last_replayed);
    run->last_replayed = xstrdup(path);
    return tried;
}

int fuzz_replay(const fuzz_settings *settings, json_t **record, failure *why)
{
    fuzz_settings timeless = *settings;
    timeless.seconds = 0;
    campaign run = {.settings = &timeless};
    bool completed = campaign_begin(&run, why) && captures_each(settings, replay_file, &run, why) &&
                     campaign_add_sequence_faults(&run, run.last_replayed, why) &&
                     campaign_check_tested(&run, why);
    free(run.last_replayed);
    run.list.seconds = clock_now() - run.started;
    run.list.interrupted = !completed;
    *record = run.list.inputs > 0 ? finding_list_record(&run.list) : NULL;
    return campaign_end(&run, completed);
}
