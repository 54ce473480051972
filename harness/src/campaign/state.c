#include "campaign/state.h"

#include "base/clock.h"
#include "base/memory.h"
#include "subject/interrupt.h"

bool campaign_begin(campaign *run, failure *why)
{
    const fuzz_settings *settings = run->settings;
    interrupt_catch_signals();
    run->all = profile_suite(settings->profile, settings->registry);
    run->list = finding_list_new(settings);
    bool opened = target_open(&run->subject, settings, run->all, why);
    if (opened && settings->baseline) {
        run->listed = baseline_read(settings->baseline, run->all, false, why);
        opened = run->listed && (run->list.known = known_learn(&run->subject, run->listed, why));
    }
    run->started = clock_now();
    return opened;
}

/* A finding stands even if the run broke off after it. */
int campaign_end(campaign *run, bool completed)
{
    int status = finding_list_count_new(&run->list) > 0 ? STATUS_FAULT
                 : completed                            ? STATUS_OK
                                                        : STATUS_ERROR;
    target_close(&run->subject);
    seeds_free(&run->seeds);
    finding_list_free(&run->list);
    baseline_free(run->listed);
    suite_free(run->all);
    return status;
}

bool campaign_check_tested(const campaign *run, failure *why)
{
    return run->subject.took_a_control || run->list.taken > 0 ||
           target_explain_idleness(&run->subject, why);
}

bool campaign_add_sequence_faults(campaign *run, const char *source, failure *why)
{
    sequence_faults faults = {0};
    bool saved = true;
    driver_finish(run->subject.session.driver, &faults);
    for (size_t i = 0; saved && i < faults.count; i++) {
        char *path =
            source ? xstrdup(source) : sequence_save(&faults.items[i], run->settings->out, why);
        saved = path != NULL;
        char *name = sequence_name(&faults.items[i]), *id = xprintf(REPORT_EXTRA_CASE "%s", name);
        if (saved)
            finding_list_add_sequence(&run->list, &faults.items[i], path,
                                      run->listed && baseline_entry(run->listed, id));
        free(id);
        free(name);
    }
    sequence_faults_free(&faults);
    return saved;
}
