/* Text in UTF-16 or UTF-32, as Windows editors and PowerShell save it, turned into UTF-8. */
#include "carriers/stage.h"

#include "base/text_encoding.h"

typedef struct {
    text_encoding encoding;
    buffer text;
    unsigned long long lines;
} wide_state;

static size_t take_wide_text(stage *self, arrival in)
{
    wide_state *state = self->state;
    if (!state->encoding.name)
        state->encoding = text_encoding_detect(in.bytes, in.size);
    buffer_truncate(&state->text, 0);
    size_t used = text_encoding_convert(&state->encoding, in.bytes, in.size, &state->text);
    stage_emit(self, (const uint8_t *)state->text.data, state->text.size);
    for (size_t i = 0; i < state->text.size; i++)
        state->lines += state->text.data[i] == '\n';
    if (in.size - used >= TEXT_LONGEST_CHARACTER || (used < in.size && in.flow == FLOW_ENDED))
        stage_fail(self, "line %llu: it is not valid %s", state->lines + 1, state->encoding.name);
    return used;
}

static void release_wide_text(stage *self)
{
    wide_state *state = self->state;
    buffer_free(&state->text);
}

const stage_kind wide_text_stage = {"UTF-16 or UTF-32 text", sizeof(wide_state), take_wide_text,
                                    release_wide_text};
