#include "campaign/minimise.h"

#include <math.h>
#include <string.h>

#include "base/clock.h"

enum { MINIMISE_SECONDS = 30 };

typedef enum { SAME_CAUSE, OTHER_OUTCOME, GIVEN_UP } attempt;

typedef struct {
    const fuzz_subject *subject;
    size_t worker;
    tried_stream *found;
    double deadline;
} search;

static attempt try_form(const search *job, const buffer *form, bool may_cut)
{
    outcome again, *seen = &job->found->seen;
    failure why;
    if (clock_now() > job->deadline ||
        !trial_run(job->subject, job->worker, form, may_cut, &again, &why))
        return GIVEN_UP;
    if (!again.kind || strcmp(again.judged.cause, seen->judged.cause) != 0 ||
        again.judged.field != seen->judged.field)
        return OTHER_OUTCOME;
    *seen = again;
    return SAME_CAUSE;
}

static tpeg_severity severity_of(const search *job, const buffer *stream)
{
    const tpeg_code_info *odd = stream_oddity(suite_registry(job->subject->session.all), stream);
    return odd ? odd->severity : TPEG_NOTE;
}

/* One pass over the shorter forms. False if it had to give up. A crash on a valid stream is the
 * worse bug, so no form may be further from valid than the stream is. */
static bool shorten(const search *job)
{
    tpeg_mutator *mutator = job->subject->tools[job->worker].mutator;
    buffer form = {0}, *stream = &job->found->stream;
    tpeg_mutant shorter;
    attempt result = OTHER_OUTCOME;
    tpeg_severity allowed = severity_of(job, stream);
    for (size_t step = 0; result != GIVEN_UP && tpeg_shrink(mutator, (const uint8_t *)stream->data,
                                                            stream->size, &step, &shorter);) {
        buffer_truncate(&form, 0);
        buffer_add(&form, shorter.bytes, shorter.size);
        result = severity_of(job, &form) <= allowed ? try_form(job, &form, true) : OTHER_OUTCOME;
        if (result == SAME_CAUSE) {
            buffer longer = *stream;
            *stream = form;
            form = longer;
        } else {
            step++;
        }
    }
    buffer_free(&form);
    return result != GIVEN_UP;
}

void minimise(const fuzz_subject *subject, size_t worker, tried_stream *found)
{
    search job = {subject, worker, found, clock_now() + MINIMISE_SECONDS};
    tried_stream original = {.seen = found->seen};
    buffer_add(&original.stream, buffer_text(&found->stream), found->stream.size);
    attempt first = try_form(&job, &found->stream, true);
    found->state = first == SAME_CAUSE ? MINIMISED : first == GIVEN_UP ? AS_FOUND : NOT_REPEATED;
    for (size_t before = SIZE_MAX; found->state == MINIMISED && found->stream.size < before;) {
        before = found->stream.size;
        if (!shorten(&job))
            found->state = PARTLY_MINIMISED;
    }
    /* What was cut short may only be slow, so the stream that is kept gets the whole timeout. */
    job.deadline = INFINITY;
    if (found->seen.is_cut_short && try_form(&job, &found->stream, false) != SAME_CAUSE) {
        buffer_free(&found->stream);
        *found = original;
    } else {
        buffer_free(&original.stream);
    }
}
