#include "diagnosis/minimise.h"

#include <math.h>
#include <string.h>

#include "base/clock.h"
#include "cases/stream_case.h"

/* Where no shorter form works at first, the fault needs just these bytes, as with a checksum. */
enum { PATIENCE = 6 };

typedef enum { SAME_CAUSE, OTHER_OUTCOME, GIVEN_UP } attempt;

typedef struct {
    const minimiser *how;
    outcome *seen;
    minimise_budget *budget;
    double deadline;
    int64_t *patience; /* starts that are left until a shorter form must have worked */
} search;

void minimise_charge(minimise_budget *budget, const trial_bench *bench, bool broke_down)
{
    budget->inputs--;
    budget->starts -= broke_down || !bench->session->hello;
}

static bool is_same_outcome(const outcome *a, const outcome *b)
{
    return a->judged.result == b->judged.result && a->symptom == b->symptom &&
           a->judged.field == b->judged.field && strcmp(a->judged.cause, b->judged.cause) == 0;
}

static attempt try_form(const search *job, const buffer *form, bool may_cut)
{
    const minimiser *how = job->how;
    outcome again;
    failure why;
    if (job->budget->inputs <= 0 || job->budget->starts <= 0 || *job->patience <= 0 ||
        clock_now() > job->deadline ||
        !trial_run(how->bench, how->worker, form, may_cut, &again, &why))
        return GIVEN_UP;
    minimise_charge(job->budget, how->bench, again.is_fault);
    if (is_same_outcome(&again, job->seen)) {
        *job->seen = again;
        return SAME_CAUSE;
    }
    *job->patience -= again.is_fault || !how->bench->session->hello;
    if (how->note_other)
        how->note_other(how->context, form, &again);
    /* Only a limit of time bounds what hangs cost. */
    return again.is_fault && again.symptom == SYMPTOM_HANG && how->seconds <= 0 ? GIVEN_UP
                                                                                : OTHER_OUTCOME;
}

/* A crash on a valid stream is the worse bug, so no form may be further from valid than the stream
 * is. Nor may a valid one gain a note, as it would by losing the SNI that routes its messages. */
static bool is_as_valid(const tpeg_code_info *now, const tpeg_code_info *before)
{
    return !now || now == before ||
           (before && before->severity > TPEG_NOTE && now->severity <= before->severity);
}

static void copy_stream(buffer *to, const void *bytes, size_t size)
{
    buffer_truncate(to, 0);
    buffer_add(to, bytes, size);
}

/* One pass over the shorter forms. False if it had to give up. */
static bool shorten_once(const search *job, buffer *stream, bool asks)
{
    const minimiser *how = job->how;
    tpeg_mutator *mutator = how->bench->tools[how->worker].mutator;
    buffer form = {0};
    tpeg_mutant shorter;
    attempt result = OTHER_OUTCOME;
    const tpeg_registry *registry = suite_registry(how->bench->session->all);
    const tpeg_code_info *odd = stream_oddity(registry, stream);
    for (size_t step = 0, from = 0;
         result != GIVEN_UP &&
         tpeg_shrink(mutator, (const uint8_t *)stream->data, stream->size, &step, &shorter);
         from = step) {
        job->budget->bytes -= (int64_t)((step - from + 1) * stream->size);
        copy_stream(&form, shorter.bytes, shorter.size);
        if (job->budget->bytes <= 0)
            result = GIVEN_UP;
        else if (!is_as_valid(stream_oddity(registry, &form), odd) ||
                 (how->admits && !how->admits(how->context, &form)))
            result = OTHER_OUTCOME;
        else
            result = asks ? try_form(job, &form, true) : SAME_CAUSE;
        if (result == SAME_CAUSE && asks)
            *job->patience = INT64_MAX;
        if (result == SAME_CAUSE)
            copy_stream(stream, buffer_text(&form), form.size);
        else
            step++;
    }
    buffer_free(&form);
    return result != GIVEN_UP;
}

static bool shorten(const search *job, buffer *stream, bool asks)
{
    for (size_t before = SIZE_MAX; stream->size < before;) {
        before = stream->size;
        if (!shorten_once(job, stream, asks))
            return false;
    }
    return true;
}

/* If the cause is the one that is thought, the shortest form that has it takes just one input to
 * confirm. Half of the bytes are left for the case that it is not. */
static bool leap(const search *job, buffer *stream)
{
    buffer guess = {0};
    int64_t spared = job->budget->bytes / 2;
    copy_stream(&guess, buffer_text(stream), stream->size);
    job->budget->bytes -= spared;
    shorten(job, &guess, false);
    job->budget->bytes += spared;
    attempt result = guess.size < stream->size ? try_form(job, &guess, true) : OTHER_OUTCOME;
    if (result == SAME_CAUSE)
        copy_stream(stream, buffer_text(&guess), guess.size);
    buffer_free(&guess);
    return result != GIVEN_UP;
}

finding_state minimise(const minimiser *how, buffer *stream, outcome *seen)
{
    minimise_budget endless = {INT64_MAX, INT64_MAX, INT64_MAX};
    int64_t patience = how->budget ? PATIENCE : INT64_MAX;
    search job = {how, seen, how->budget ? how->budget : &endless,
                  how->seconds > 0 ? clock_now() + how->seconds : INFINITY, &patience};
    const outcome first_seen = *seen;
    buffer original = {0};
    copy_stream(&original, buffer_text(stream), stream->size);
    attempt first = how->is_confirmed ? SAME_CAUSE : try_form(&job, stream, true);
    finding_state state = first == GIVEN_UP ? AS_FOUND : NOT_REPEATED;
    if (first == SAME_CAUSE)
        state = (!how->admits || leap(&job, stream)) && shorten(&job, stream, true)
                    ? MINIMISED
                    : PARTLY_MINIMISED;
    /* What was cut short may only be slow, so the stream that is kept gets the whole timeout. */
    job.deadline = INFINITY;
    if (seen->is_cut_short && try_form(&job, stream, false) != SAME_CAUSE) {
        copy_stream(stream, buffer_text(&original), original.size);
        *seen = first_seen;
        state = AS_FOUND;
    }
    buffer_free(&original);
    return state;
}
