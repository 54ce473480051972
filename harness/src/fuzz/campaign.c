#include "fuzz/campaign.h"

#include "base/file.h"
#include "base/memory.h"
#include "fuzz/captures.h"
#include "fuzz/crew.h"
#include "subject/wait.h"

enum { MAX_REPLAY = 4 * 1024 * 1024 };

typedef struct {
    suite *all;
    control_set controls;
    probe first;
    ledger book;
} campaign;

static bool begin(campaign *run, const fuzz_settings *settings)
{
    wait_catch_signals();
    *run = (campaign){.all = suite_build(settings->registry), .book = ledger_new(settings)};
    return probe_open(&run->first, settings->subject, run->all, settings->strict, &run->controls);
}

static void end(campaign *run)
{
    probe_close(&run->first);
    controls_free(&run->controls);
    ledger_free(&run->book);
    suite_free(run->all);
}

/* A finding stands even if the run broke off after it. */
static int conclude(const ledger *book, bool completed, const failure *why)
{
    if (!completed)
        cli_error("%s", why->message);
    return book->count > 0 ? CLI_FAULT : completed ? CLI_OK : CLI_ERROR;
}

static int explore(campaign *run, const seed_pool *seeds, json_t **record)
{
    failure why, unsaved;
    if (!file_make_directory(run->book.settings->out, &why) || !ledger_save(&run->book, NULL, &why))
        return cli_error("%s", why.message);
    bool completed = crew_work(&run->first, seeds, &run->book, &why);
    run->book.interrupted = !completed;
    bool saved = ledger_regroup(&run->book, &unsaved);
    *record = ledger_record(&run->book);
    return saved ? conclude(&run->book, completed, &why) : cli_error("%s", unsaved.message);
}

int fuzz_run(const fuzz_settings *settings, json_t **record)
{
    seed_pool seeds = {0};
    failure why;
    int status = CLI_ERROR;
    *record = NULL;
    if (captures_cut(settings, &seeds.captured, &why)) {
        campaign run;
        if (begin(&run, settings)) {
            seeds_add_cases(&seeds, run.all, &run.controls);
            status = explore(&run, &seeds, record);
        }
        end(&run);
    } else {
        cli_error("%s", why.message);
    }
    seeds_free(&seeds);
    return status;
}

/* A finding is replayed byte for byte, even if it happens to look like text or gzip. */
static bool replay_file(void *context, const char *path, failure *why)
{
    static const input_forms raw = {.layers = {INPUT_RAW}, .count = 1};
    campaign *run = context;
    const input_forms *forms = run->book.settings->forms.count ? &run->book.settings->forms : &raw;
    buffer stream = {0};
    outcome seen;
    bool tried = input_read_all(path, forms, MAX_REPLAY, &stream, NULL, why) &&
                 probe_try(&run->first, &stream, 1, &seen, why);
    finding *found = tried ? ledger_enter(&run->book, &seen, &stream) : NULL;
    if (found) {
        free(found->path);
        found->path = xstrdup(path);
    }
    buffer_free(&stream);
    return tried;
}

int fuzz_replay(const fuzz_settings *settings, json_t **record)
{
    campaign run;
    failure why;
    int status = CLI_ERROR;
    *record = NULL;
    if (begin(&run, settings)) {
        double started = wait_clock();
        bool completed = captures_each(settings, replay_file, &run, &why);
        run.book.seconds = wait_clock() - started;
        run.book.interrupted = !completed;
        *record = run.book.inputs > 0 ? ledger_record(&run.book) : NULL;
        status = conclude(&run.book, completed, &why);
    }
    end(&run);
    return status;
}
