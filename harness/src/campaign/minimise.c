#include "campaign/minimise.h"

#include <string.h>

#include "subject/wait.h"

typedef enum { SAME_CAUSE, OTHER_OUTCOME, GIVEN_UP } trial;

static trial try_form(probe *instance, const buffer *form, outcome *seen, double deadline)
{
    outcome again;
    failure why;
    if (wait_clock() > deadline || !probe_try(instance, form, 1, &again, &why))
        return GIVEN_UP;
    if (!again.kind || strcmp(again.judged.cause, seen->judged.cause) != 0)
        return OTHER_OUTCOME;
    *seen = again;
    return SAME_CAUSE;
}

static tpeg_severity severity_of(const probe *instance, const buffer *stream)
{
    const tpeg_code_info *odd = stream_oddity(suite_registry(instance->all), stream);
    return odd ? odd->severity : TPEG_NOTE;
}

/* One pass over the shorter forms. False if it had to give up. A crash on a valid stream is the
 * worse bug, so no form may be further from valid than the stream is. */
static bool shorten(probe *instance, tpeg_mutator *mutator, buffer *stream, outcome *seen,
                    double deadline)
{
    buffer form = {0};
    tpeg_mutant shorter;
    trial result = OTHER_OUTCOME;
    tpeg_severity allowed = severity_of(instance, stream);
    for (size_t step = 0; result != GIVEN_UP && tpeg_shrink(mutator, (const uint8_t *)stream->data,
                                                            stream->size, &step, &shorter);) {
        buffer_truncate(&form, 0);
        buffer_add(&form, shorter.bytes, shorter.size);
        result = severity_of(instance, &form) <= allowed ? try_form(instance, &form, seen, deadline)
                                                         : OTHER_OUTCOME;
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

finding_state minimise(probe *instance, tpeg_mutator *mutator, buffer *stream, outcome *seen,
                       double deadline)
{
    trial first = try_form(instance, stream, seen, deadline);
    if (first != SAME_CAUSE)
        return first == GIVEN_UP ? AS_FOUND : NOT_REPEATED;
    for (size_t before = SIZE_MAX; stream->size < before;) {
        before = stream->size;
        if (!shorten(instance, mutator, stream, seen, deadline))
            return PARTLY_MINIMISED;
    }
    return MINIMISED;
}
