#include "judge/command/optionals.h"

#include "base/memory.h"
#include "cases/other_values.h"
#include "judge/command/marks.h"
#include "judge/command/sighting.h"
#include <math.h>
#include <string.h>

enum { CUE_DISTANCE = 8, DAY = 86400 };

/* Whether a token is part of a date within a day of the one that was sent. */
static bool is_in_date(const tpeg_node *time, const transcript *output, const token *at)
{
    reading date;
    for (int back = 0; back <= CUE_DISTANCE; back++) {
        const token *first = token_beside(output, at, -back);
        for (notation way = NOTATION_DAY_FIRST; first && way < NOTATION_COUNT; way++)
            if (notation_read(output, first, way, &date) && date.end > at->text &&
                fabs(date.value - (double)value_near(time)) <= DAY)
                return true;
    }
    return false;
}

static bool is_sent(const tpeg_node *attribute, const transcript *output, const token *at)
{
    reading number;
    if (tpeg_type_of(attribute)->display == TPEG_SHOW_TIME && is_in_date(attribute, output, at))
        return true;
    for (const tpeg_node *node = attribute; node; node = tpeg_walk(attribute, node))
        for (notation way = 0; way <= NOTATION_HEX && contrast_is_value(node); way++)
            if (notation_read(output, at, way, &number) && number.value == (double)value_near(node))
                return true;
    return false;
}

/* A token that responds to the bytes under the next bit, and not to the same under a later one. A
 * number in a complaint may do that too, so it must be the one sent, or have a place of its own. */
static const token *find_response(const output_record *kept, const transcript outputs[3],
                                  const tpeg_node *attribute)
{
    for (size_t i = 0; i < outputs[1].count; i++) {
        const token *at = &outputs[1].tokens[i];
        size_t count = transcript_count(&outputs[1], at->value),
               later = transcript_count(&outputs[2], at->value);
        if (output_record_is_noise(kept, at) || count <= later)
            continue;
        if (tpeg_type_of(attribute)->kind == TPEG_FLAG
                ? at->kind != TOKEN_NUMBER && later == 0
                : count > transcript_count(&outputs[0], at->value) &&
                      (at->kind != TOKEN_NUMBER || is_sent(attribute, &outputs[1], at) ||
                       ((at->is_named || at->is_in_cell) &&
                        transcript_count_place(&outputs[1], at->place) >
                            transcript_count_place(&outputs[2], at->place))))
            return at;
    }
    return NULL;
}

static bool is_name(const token *at, const char *name)
{
    size_t size = strlen(name);
    return at->kind == TOKEN_WORD && !at->is_dump &&
           strncasecmp(at->text, name, size < at->size ? size : at->size) == 0 &&
           (at->size == size || (at->size == size + 1 && at->text[size] == '_'));
}

/* A hash of each use of a name as a label, with its value. `quote` gets the last. */
static uint64_t uses_of(const output_record *kept, const test_case *test, const char *name,
                        char quote[LONGEST_QUOTE])
{
    transcript output;
    uint64_t hash = output_record_read(kept, test, &output);
    for (size_t i = 0; i < output.count; i++) {
        const token *at = &output.tokens[i], *value = token_beside(&output, at, 1);
        bool is_label = value && value->is_named;
        /* A name of one word may be meant as just that. */
        if (!is_name(at, name) || (!is_label && !strpbrk(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZ")))
            continue;
        hash += is_label && value->kind != TOKEN_MARKER ? value->value | 2 : 2;
        token_quote(&output, at, quote, LONGEST_QUOTE);
    }
    transcript_free(&output);
    return hash;
}

static bool holds_name(const tpeg_node *root, const char *name)
{
    for (const tpeg_node *node = root; node; node = tpeg_walk(root, node))
        if (strcasestr(node->field->name, name) ||
            (tpeg_type_of(node)->name && strcasestr(tpeg_type_of(node)->name, name)))
            return true;
    return false;
}

/* Its name responds to a neighbour, and not to itself. */
static void judge_name(const output_record *kept, const field_slot *record, const test_case *test,
                       verdict *out)
{
    const tpeg_node *focus = test->expectation->focus;
    const char *name = focus->field->name;
    char quote[LONGEST_QUOTE] = "";
    uint64_t usual = uses_of(kept, test->control, name, quote);
    if (!usual || uses_of(kept, test, name, quote) != usual)
        return;
    for (size_t i = 0; i < record->optional_count; i++) {
        const test_case *other = record->optionals[i].alone;
        const tpeg_node *neighbour = other->expectation->focus;
        bool has_both = tpeg_child(neighbour->parent, focus->field);
        uint64_t uses =
            has_both || holds_name(neighbour, name) ? 0 : uses_of(kept, other, name, quote);
        if (uses <= 1 || uses == usual)
            continue;
        *out = (verdict){.requirement = test->requirement, .field = focus->field};
        verdict_miss(out, "%s is printed when %s is sent, and not when it is sent itself.", name,
                     neighbour->field->name);
        VERDICT_SET(out->expected, "a value for it. In the case %s, the command prints: %s",
                    other->id, quote);
        VERDICT_SET(out->actual, NOT_PRINTED);
        out->is_unprinted = true;
        verdict_at_value(out, focus);
        return;
    }
}

void optionals_judge_bit(const output_record *kept, const suite *all, const test_case *test,
                         verdict *out)
{
    const tpeg_node *focus = test->expectation->focus;
    const field_slot *record = focus && focus->parent ? contrast_slot(all, focus->parent) : NULL;
    const optional_attribute *own = NULL;
    for (size_t i = 0; record && i < record->optional_count; i++)
        own = record->optionals[i].alone == test ? &record->optionals[i] : own;
    if (own)
        judge_name(kept, record, test, out);
    if (!own || out->result == RESULT_FAIL || !output_record_knows_noise(kept))
        return;
    transcript outputs[3];
    bool is_flag = tpeg_type_of(focus)->kind == TPEG_FLAG;
    bool is_known = output_record_read(kept, own->under_next[0], &outputs[0]) || is_flag;
    is_known &= output_record_read(kept, own->under_next[1], &outputs[1]);
    is_known &= output_record_read(kept, own->under_later, &outputs[2]);
    const token *found = is_known ? find_response(kept, outputs, focus) : NULL;
    if (found) {
        char quote[LONGEST_QUOTE];
        *out = (verdict){.requirement = test->requirement, .field = focus->field};
        verdict_miss(out, "%s is read when selector bit %u is set, but its bit is %u.",
                     focus->field->name, focus->field->bit + 1U, focus->field->bit);
        token_quote(&outputs[1], found, quote, sizeof quote);
        VERDICT_SET(out->expected, "a value for it. In the case %s, the command prints: %s",
                    own->under_next[1]->id, quote);
        VERDICT_SET(out->actual, NOT_PRINTED);
        out->is_unprinted = true;
        verdict_at_value(out, focus);
    }
    for (size_t i = 0; i < 3; i++)
        transcript_free(&outputs[i]);
}

static const token *first_marker(const tpeg_node *attribute, const transcript *output)
{
    for (const tpeg_node *node = attribute; node; node = tpeg_walk(attribute, node))
        if (sighting_has_marker(node))
            return sighting_of_marker(node, output);
    return NULL;
}

static const token *word_before(const transcript *output, const token *marker, int distance)
{
    const token *at = marker;
    for (int i = 0; at && i < distance; i++)
        if ((at = token_beside(output, at, -1)) && at->kind == TOKEN_MARKER)
            return NULL;
    return at;
}

/* A text's cue is the first word before it that comes and goes with its attribute. */
typedef struct {
    uint64_t word; /* 0 if it has none */
    char quote[LONGEST_QUOTE];
} text_cue;

static text_cue learn_cue(const output_record *kept, const optional_attribute *attribute)
{
    text_cue cue = {0};
    transcript with, without;
    output_record_read(kept, attribute->alone, &with);
    bool is_known = output_record_read(kept, attribute->alone->control, &without);
    const token *marker = first_marker(attribute->alone->expectation->focus, &with), *at;
    for (int distance = 1;
         is_known && distance <= CUE_DISTANCE && (at = word_before(&with, marker, distance));
         distance++)
        if (at->kind == TOKEN_WORD && !transcript_count(&without, at->value))
            cue.word = at->value;
    if (cue.word)
        token_quote(&with, marker, cue.quote, sizeof cue.quote);
    transcript_free(&with);
    transcript_free(&without);
    return cue;
}

static bool has_cue(const transcript *output, const token *marker, uint64_t word)
{
    const token *at;
    for (const token *each = marker; each; each = transcript_with(output, marker->value, each))
        for (int distance = 1;
             distance <= 2 * CUE_DISTANCE && (at = word_before(output, each, distance)); distance++)
            if (at->value == word)
                return true;
    return false;
}

static size_t count_texts(const field_slot *slot, const tpeg_node *record, const transcript *output,
                          const token **markers)
{
    size_t count = 0;
    for (size_t i = 0; i < slot->optional_count; i++) {
        markers[i] = first_marker(
            tpeg_child(record, slot->optionals[i].alone->expectation->focus->field), output);
        count += markers[i] != NULL;
    }
    return count;
}

void optionals_judge_texts(const output_record *kept, const suite *all, const test_case *test,
                           const transcript *output, verdict *out)
{
    const tpeg_node *record = test->expectation->focus;
    const field_slot *slot = record ? contrast_slot(all, record) : NULL;
    size_t count = slot ? slot->optional_count : 0;
    const token **markers = (const token **)xcalloc(count + 1, sizeof *markers);
    text_cue *cues = xcalloc(count + 1, sizeof *cues);
    count = count && count_texts(slot, record, output, markers) > 1 ? count : 0;
    for (size_t i = 0; i < count; i++)
        cues[i] = learn_cue(kept, &slot->optionals[i]);
    for (size_t i = 0; i < count && out->result == RESULT_PASS; i++) {
        size_t other = count, sharers = 0;
        for (size_t k = 0; k < count; k++) {
            sharers += cues[k].word == cues[i].word;
            other = k != i && markers[k] && has_cue(output, markers[k], cues[i].word) ? k : other;
        }
        if (!markers[i] || !cues[i].word || sharers > 1 || other == count ||
            has_cue(output, markers[i], cues[i].word))
            continue;
        const test_case *alone = slot->optionals[i].alone;
        const tpeg_field *field = out->field = alone->expectation->focus->field;
        verdict_miss(out, "The text of %s is printed in the place of %s.",
                     slot->optionals[other].alone->expectation->focus->field->name, field->name);
        VERDICT_SET(out->expected, "the text of %s there. In the case %s, the command prints: %s",
                    field->name, alone->id, cues[i].quote);
        marks_show_token(output, markers[other], out);
        verdict_at_value(out, tpeg_child(record, field));
    }
    free((void *)markers);
    free(cues);
}
