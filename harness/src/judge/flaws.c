#include "judge/flaws.h"

bool flaws_add(known_flaws *flaws, const verdict *miss)
{
    if (!miss->field || flaws->count == MAX_FLAWS)
        return false;
    flaws->fields[flaws->count] = miss->field;
    flaws->is_misread[flaws->count++] = !miss->is_absence;
    return true;
}

/* A mistake in one attribute may shift or swap the others of its class. */
static bool are_siblings(const tpeg_field *a, const tpeg_field *b)
{
    return a->owner && a->owner == b->owner && a->presence != TPEG_CHILD &&
           b->presence != TPEG_CHILD;
}

/* A mistake in reading a primitive spoils every field that has it. */
static bool are_read_alike(const tpeg_type *a, const tpeg_type *b)
{
    return !tpeg_holds_nodes(a) && a->kind == b->kind && a->size == b->size &&
           a->is_signed == b->is_signed && a->display == b->display;
}

bool flaws_cover(const known_flaws *flaws, const tpeg_field *field)
{
    for (size_t i = 0; i < flaws->count; i++) {
        const tpeg_field *flawed = flaws->fields[i];
        if (flawed == field || are_siblings(flawed, field) ||
            (flaws->is_misread[i] && are_read_alike(flawed->type, field->type)))
            return true;
    }
    return false;
}
