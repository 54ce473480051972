#include "campaign/target.h"

#include "base/memory.h"
#include "base/terminal.h"
#include "cases/feed.h"
#include "cases/stream_case.h"

bool target_decodes(const fuzz_subject *subject, const tpeg_model *application)
{
    const judged_control *plain =
        trial_taken(&subject->bench, suite_plain(subject->session.all, application->name));
    return plain && (plain->judged.result == RESULT_PASS || plain->judged.flaws.count > 0);
}

bool target_explain_idleness(const fuzz_subject *subject, failure *why)
{
    const subject_result *first = subject->bench.first;
    if (subject->session.hello || !first)
        return failure_set(why, "nothing was tested: the adapter gave a value for no stream");
    failure_set(why,
                "nothing was tested: the command ends with status %d and the same output on every "
                "stream, valid or not. Check its options, and put {} where the file's name belongs",
                first->exit_status);
    return failure_quote(why, buffer_text(&first->output), first->output.size);
}

static const judged_control *take_case(fuzz_subject *subject, const test_case *test, bool quick,
                                       failure *why)
{
    if (trial_taken(&subject->bench, test))
        return trial_taken(&subject->bench, test);
    if ((test->control && !take_case(subject, test->control, quick, why)) ||
        !learner_study(&subject->learner, test, quick, why))
        return NULL;
    return trial_take(&subject->bench, test, why);
}

const judged_control *target_case(fuzz_subject *subject, const test_case *test, failure *why)
{
    return take_case(subject, test, false, why);
}

bool target_study(fuzz_subject *subject, const buffer *stream, failure *why)
{
    stream_case *made =
        stream_case_new(subject->session.all, (const uint8_t *)stream->data, stream->size);
    bool studied = learner_study(&subject->learner, stream_case_get(made), false, why);
    stream_case_free(made);
    return studied;
}

/* A fifth of the time goes into learning more fields than those of the plain messages. */
static bool learn_more(fuzz_subject *subject, double seconds, failure *why)
{
    const tpeg_registry *registry = suite_registry(subject->session.all);
    const tpeg_model **read =
        (const tpeg_model **)xcalloc(tpeg_registry_count(registry), sizeof *read);
    size_t count = 0;
    for (size_t i = 0; i < tpeg_registry_count(registry); i++)
        if (tpeg_registry_at(registry, i)->aid != 0 &&
            target_decodes(subject, tpeg_registry_at(registry, i)))
            read[count++] = tpeg_registry_at(registry, i);
    bool learnt = learner_explore(&subject->learner, read, count, seconds / 5, why);
    free((void *)read);
    return learnt;
}

static void say_what_is_left_out(const test_case *test, const known_flaws *flaws)
{
    buffer names = {0};
    for (size_t i = 0; i < flaws->count; i++)
        buffer_printf(&names, "%s%s", i ? ", " : "", flaws->fields[i]->name);
    if (flaws->count > 0)
        terminal_say(
            "the subject fails %s, so these fields are not compared: %s. See 'tpegcheck run'",
            test->id, buffer_text(&names));
    else
        terminal_say("the subject fails %s, which may hide other differences in that application. "
                     "See 'tpegcheck run'",
                     test->id);
    buffer_free(&names);
}

static bool learn_control(fuzz_subject *subject, const test_case *test, failure *why)
{
    trial_bench *bench = &subject->bench;
    if (test && case_not_carried(test))
        return true;
    const judged_control *taken = test ? take_case(subject, test, true, why) : NULL;
    if (!taken)
        return !test;
    if (taken->judged.result == RESULT_FAIL)
        say_what_is_left_out(test, &taken->judged.flaws);
    bench->first = bench->first ? bench->first : &taken->result;
    subject->took_a_control |= trial_was_read(bench, &taken->result);
    return true;
}

bool target_open(fuzz_subject *subject, const fuzz_settings *settings, const suite *all,
                 failure *why)
{
    const tpeg_registry *registry = suite_registry(all);
    test_session *session = &subject->session;
    *subject = (fuzz_subject){.learner = {session, NULL}};
    if (!session_open(session, settings->subject, all, settings->profile, settings->strict, why))
        return false;
    if (session->hello && !json_lists(json_object_get(session->hello, "operations"),
                                      operation_name(OP_DECODE_STREAM)))
        return failure_set(why,
                           "fuzzing needs decodeStream, but the adapter does not name it among "
                           "its \"operations\"");
    subject->bench =
        trial_open(session, settings->subject->jobs, settings->profile, settings->strict);
    for (size_t i = 0; !session->hopeless && i < tpeg_registry_count(registry); i++)
        if (!learn_control(subject, suite_plain(all, tpeg_registry_at(registry, i)->name), why))
            return false;
    return learn_more(subject, settings->seconds, why);
}

void target_close(fuzz_subject *subject)
{
    trial_close(&subject->bench);
    learner_free(&subject->learner);
    session_close(&subject->session);
}
