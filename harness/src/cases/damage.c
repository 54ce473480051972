#include "cases/damage.h"

#include "cases/span_of.h"

void damage_note(case_draft *draft, size_t offset, size_t size, const char *what)
{
    if (!draft->expect.damage.size)
        draft->expect.damage = (case_damage){offset, size, what};
}

void damage_flip(case_draft *draft, size_t offset, uint8_t bits, const char *what)
{
    draft->bytes.bytes[offset] ^= bits;
    damage_note(draft, offset, 1, what);
}

static tpeg_span span_in_stream(case_draft *draft, const tpeg_node *node, tpeg_span_role role)
{
    tpeg_spans spans = {0};
    draft_encode(draft, draft->frame, &spans);
    tpeg_span span = span_of(&spans, node, role);
    tpeg_spans_free(&spans);
    span.offset += draft->bytes.size;
    return span;
}

void damage_note_node(case_draft *draft, const tpeg_node *node, tpeg_span_role role)
{
    tpeg_span span = span_in_stream(draft, node, role);
    damage_note(draft, span.offset, span.size, NULL);
}

void damage_note_within(case_draft *draft, const tpeg_node *raw, case_damage part)
{
    damage_note(draft, span_in_stream(draft, raw, TPEG_SPAN_RAW).offset + part.offset, part.size,
                part.what);
}
