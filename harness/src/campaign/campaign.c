#include "campaign/campaign.h"

#include "base/file.h"
#include "base/memory.h"
#include "campaign/captures.h"
#include "campaign/crew.h"
#include "subject/wait.h"

enum { MAX_REPLAY = 4 * 1024 * 1024 };

typedef struct {
    suite *all;
    control_set controls;
    probe first;
    finding_list list;
} campaign;

static bool begin(campaign *run, const fuzz_settings *settings)
{
    wait_catch_signals();
    *run = (campaign){.all = suite_build(settings->registry), .list = finding_list_new(settings)};
    return probe_open(&run->first, settings->subject, run->all, settings->strict, &run->controls);
}

static void end(campaign *run)
{
    probe_close(&run->first);
    controls_free(&run->controls);
    finding_list_free(&run->list);
    suite_free(run->all);
}

/* A finding stands even if the run broke off after it. */
static int conclude(const finding_list *list, bool completed, const failure *why)
{
    if (!completed)
        cli_error("%s", why->message);
    return list->count > 0 ? CLI_FAULT : completed ? CLI_OK : CLI_ERROR;
}

static int explore(campaign *run, const seed_set *seeds, json_t **record)
{
    failure why, unsaved;
    if (!file_make_directory(run->list.settings->out, &why) ||
        !finding_list_save(&run->list, NULL, &why))
        return cli_error("%s", why.message);
    bool completed = crew_work(&run->first, seeds, &run->list, &why);
    run->list.interrupted = !completed;
    bool saved = finding_list_regroup(&run->list, &unsaved);
    *record = finding_list_record(&run->list);
    return saved ? conclude(&run->list, completed, &why) : cli_error("%s", unsaved.message);
}

int fuzz_run(const fuzz_settings *settings, json_t **record)
{
    seed_set seeds = {0};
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
    const input_forms *forms = run->list.settings->forms.count ? &run->list.settings->forms : &raw;
    buffer stream = {0};
    outcome seen;
    bool tried = input_read_all(path, forms, MAX_REPLAY, &stream, NULL, why) &&
                 probe_try(&run->first, &stream, 1, &seen, why);
    finding *found = tried ? finding_list_enter(&run->list, &seen, &stream) : NULL;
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
        run.list.seconds = wait_clock() - started;
        run.list.interrupted = !completed;
        *record = run.list.inputs > 0 ? finding_list_record(&run.list) : NULL;
        status = conclude(&run.list, completed, &why);
    }
    end(&run);
    return status;
}
