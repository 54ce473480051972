#include "judge/session.h"

#include "base/memory.h"
#include "subject/health.h"

#include <string.h>

enum { PROBES = 4 };

subject_input session_input(const test_session *session, const test_case *test)
{
    subject_input input = {.bytes = test->bytes ? test->bytes : (const uint8_t *)"",
                           .size = test->size,
                           .request = session->hello ? case_request(session->all, test) : NULL};
    /* Cases with one requirement and one name, such as count-huge, do one thing in different
     * places. */
    const char *name = strrchr(test->id, '/');
    snprintf(input.kind, sizeof input.kind, "%s%.*s", test->requirement->id,
             (int)strcspn(name, "0123456789"), name);
    return input;
}

/* They come from the whole suite, so that a filter cannot make a fault look like a dead subject. */
static size_t choose_probes(const test_session *session, subject_input probes[PROBES])
{
    const test_case **usable = xcalloc(suite_count(session->all) + 1, sizeof *usable), *last = NULL;
    size_t count = 0, chosen = 0;
    verdict unused;
    for (size_t i = 0; i < suite_count(session->all); i++) {
        const test_case *test = suite_at(session->all, i);
        if ((session->hello || test->for_exec) && judge_can_run(session->judge, test, &unused))
            usable[count++] = test;
    }
    for (size_t i = 0; count && i < PROBES; i++) {
        const test_case *probe = case_root_control(usable[i * (count - 1) / (PROBES - 1)]);
        if (probe != last)
            probes[chosen++] = session_input(session, probe);
        last = probe;
    }
    free((void *)usable);
    return chosen;
}

bool session_open(test_session *session, const subject_options *options, const suite *all,
                  const profile *given, bool strict, failure *why)
{
    subject_input probes[PROBES];
    *session = (test_session){.all = all, .driver = driver_open(options, why)};
    if (!session->driver)
        return false;
    session->hello = driver_hello(session->driver);
    session->judge = judge_new(all, session->hello, given, strict);
    size_t count = choose_probes(session, probes);
    bool starts = health_check(session->driver, probes, count, &session->hopeless, why);
    while (count > 0)
        json_decref(probes[--count].request);
    return starts;
}

void session_close(test_session *session)
{
    judge_free(session->judge);
    driver_close(session->driver);
    *session = (test_session){0};
}
