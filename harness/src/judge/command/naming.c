#include "judge/command/naming.h"

#include <math.h>
#include <string.h>

enum { SHORTEST_LABEL = 3 };

typedef enum { NAMES_NOT, NAMES_SHORT, NAMES_WHOLE } naming;

static const char *name_of(const field_slot *slot)
{
    const tpeg_node *node = slot->alone.base ? slot->alone.node : slot->together.node;
    return (tpeg_type_of(node->parent)->kind == TPEG_LIST ? node->parent : node)->field->name;
}

/* An abbreviation has the first letter of the name, and some of the others in their order. */
static naming how_it_names(const char *label, const field_slot *slot)
{
    const char *name = name_of(slot);
    size_t letters = 0, size = strlen(name);
    for (; *label; label++) {
        if (*label == '_')
            continue;
        while (letters > 0 && *name && (*label | 0x20) != (*name | 0x20))
            name++;
        if (!*name || (*label | 0x20) != (*name++ | 0x20))
            return NAMES_NOT;
        letters++;
    }
    return letters == 0 ? NAMES_NOT : letters == size ? NAMES_WHOLE : NAMES_SHORT;
}

/* An abbreviation proves something only if the neighbour has this field's in turn, or has it too.
 * One label may name two fields, as in "lat/lon: 48, 11". */
static bool has_name_of(const lesson *learnt, const lesson *other)
{
    naming named = how_it_names(learnt->label, other->slot);
    if (named == NAMES_NOT || how_it_names(learnt->label, learnt->slot) != NAMES_NOT ||
        how_it_names(learnt->before_label, learnt->slot) != NAMES_NOT || !other->alone.is_tried ||
        strlen(learnt->label) < SHORTEST_LABEL)
        return false;
    if (response_touches(&other->alone, learnt->place))
        return learnt->is_named && learnt->lines->rank >= SCALE_THREE &&
               other->place == learnt->place && learnt->slot->field->presence == TPEG_ALWAYS &&
               other->slot->field->presence == TPEG_ALWAYS &&
               strncasecmp(learnt->label, name_of(other->slot), strlen(learnt->label)) == 0 &&
               !strcasestr(name_of(learnt->slot), learnt->label);
    if (other->alone.responds && how_it_names(other->label, learnt->slot) != NAMES_NOT &&
        how_it_names(other->label, other->slot) == NAMES_NOT)
        return true;
    return named == NAMES_WHOLE && learnt->is_named &&
           (learnt->lines->rank >= SCALE_THREE || !other->alone.responds);
}

/* No unit is 256 times another, or a 256th of it. */
static bool is_off_by_bytes(const lesson *learnt)
{
    const scale *line = learnt->lines;
    const tpeg_type *type = learnt->slot->field->type;
    if (line->rank == SCALE_NONE || line->rank == SCALE_EXACT || line->units[0] < 1 ||
        type->kind != TPEG_INTEGER)
        return false;
    for (int bits = 8; bits <= 24; bits += 8) {
        bool is_high_part = learnt->alone.touched_count == 1;
        for (size_t i = 0; i < 2; i++)
            is_high_part &= line->shown[i] == floor(ldexp(line->values[i], -bits)) ||
                            (type->scale > 1 &&
                             line->shown[i] == type->scale * floor(ldexp(line->values[i], -bits)));
        if (is_high_part || scale_slope(line) == ldexp(1, bits))
            return true;
    }
    return false;
}

void naming_judge(lesson_book *book, const lesson *learnt, verdict *out)
{
    const field_slot *own = learnt->slot, *other = own->record->first;
    if (!learnt->alone.responds || !learnt->source)
        return;
    while (other && (other == own || !has_name_of(learnt, lesson_at(book, other))))
        other = other->next;
    if (other) {
        verdict_miss(out, "The value of %s is printed under the name of %s.", name_of(own),
                     name_of(other));
        VERDICT_SET(out->expected,
                    "that \"%s\" stays as in the output for %s, since %s is the same",
                    learnt->quote, learnt->source->id, name_of(other));
        VERDICT_SET(out->actual, "it changes with %s", name_of(own));
    } else if (learnt->lines->way == NOTATION_DOTTED && learnt->lines->rank == SCALE_NEAR) {
        char sid[TPEG_SID_TEXT];
        tpeg_sid_format((uint32_t)learnt->lines->values[0], sid);
        verdict_miss(out, "The three parts of %s are printed in another order.", name_of(own));
        VERDICT_SET(out->expected, "%s in the output for %s", sid, learnt->source->id);
        VERDICT_SET(out->actual, "%s", learnt->quote);
    } else if (is_off_by_bytes(learnt)) {
        verdict_miss(out, "The value of %s is read with the wrong number of bytes.", name_of(own));
        VERDICT_SET(out->expected, "%.0f and %.0f, in any unit", learnt->lines->values[0],
                    learnt->lines->values[1]);
        VERDICT_SET(out->actual, "%.0f and %.0f. The output for %s has \"%s\"",
                    learnt->lines->shown[0], learnt->lines->shown[1], learnt->source->id,
                    learnt->quote);
    }
}
