#include "run/contact.h"

#include "base/memory.h"
#include "run/plan.h"

enum { PROBES = 4 };

/* They come from the whole suite, so that a filter cannot make a fault look like a dead subject. */
static size_t choose_probes(const contact *first, const suite *all, const test_case *probes[PROBES])
{
    const test_case **usable = xcalloc(suite_count(all) + 1, sizeof *usable);
    size_t count = 0, chosen = 0;
    verdict unused;
    for (size_t i = 0; i < suite_count(all); i++) {
        const test_case *test = suite_at(all, i);
        if (first->command ? test->for_exec : judge_can_run(first->judge, test, &unused))
            usable[count++] = test;
    }
    for (size_t i = 0; count && i < PROBES; i++) {
        const test_case *probe = root_control(usable[i * (count - 1) / (PROBES - 1)]);
        if (!chosen || probes[chosen - 1] != probe)
            probes[chosen++] = probe;
    }
    free((void *)usable);
    return chosen;
}

static bool open_command(contact *first, const subject_options *options, const suite *all,
                         buffer *said, failure *why)
{
    const test_case *probes[PROBES];
    exec_input inputs[PROBES];
    first->command = exec_new(options, why);
    if (!first->command)
        return false;
    size_t count = choose_probes(first, all, probes);
    for (size_t i = 0; i < count; i++)
        inputs[i] = (exec_input){probes[i]->bytes, probes[i]->size};
    exec_health health = exec_check(first->command, inputs, count, said, why);
    first->hopeless = health == EXEC_NEVER_FINISHES;
    return health != EXEC_CANNOT_START;
}

/* An adapter that is lost or interrupted here is so again in the run, which reports it. */
static bool is_hopeless(const contact *first, const suite *all)
{
    const test_case *probes[PROBES];
    size_t count = choose_probes(first, all, probes);
    bool broke = count > 0;
    for (size_t i = 0; broke && i < count; i++) {
        json_t *request = case_request(all, probes[i]);
        adapter_result result = {0};
        failure why;
        broke = adapter_ask(first->adapter, &request, 1, &result, &why) && result.fault;
        adapter_result_free(&result);
        json_decref(request);
    }
    return broke;
}

bool contact_open(contact *first, const subject_options *options, const suite *all, bool strict)
{
    buffer said = {0};
    failure why;
    *first = (contact){0};
    bool opened = options->mode == SUBJECT_EXEC
                      ? open_command(first, options, all, &said, &why)
                      : (first->adapter = adapter_open(options, &said, &why)) != NULL;
    if (opened) {
        const json_t *hello = first->adapter ? adapter_hello(first->adapter) : NULL;
        first->judge = must(judge_new(all, hello, strict));
        if (first->adapter)
            first->hopeless = is_hopeless(first, all);
    } else {
        subject_print_failure(&why, &said);
        contact_close(first);
    }
    buffer_free(&said);
    return opened;
}

void contact_close(contact *first)
{
    if (first->judge)
        judge_free(first->judge);
    adapter_close(first->adapter);
    exec_free(first->command);
    *first = (contact){0};
}
