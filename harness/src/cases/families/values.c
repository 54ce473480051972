/* Every class with the least that it can hold, with each field alone, and with all together. */
#include <string.h>

#include "cases/families/families.h"

static const test_case *end_with_mirrors(case_draft *draft, bool as_stream)
{
    const test_case *test = framing_end(draft);
    mirror_message(draft, test);
    if (as_stream)
        draft_mirror(draft, test, OP_ENCODE_STREAM);
    return test;
}

static void add_least(case_draft *draft, const application_map *map, model_place *place)
{
    const model_place *holder = place_holder(place);
    place_begin(draft, place, NULL, "value", NULL, "least");
    draft_says(draft, "%s with only what is mandatory", place->type->name);
    draft->test.control = holder ? holder->least : map->plain;
    framing_place(draft, place);
    /* That the class may stand there is part of its parent's layout. */
    if (place->located == place)
        draft->test.basis = TPEG_INFERRED;
    /* A message whose location cannot be read is of no use, so it may be dropped. */
    if (place->field->elective &&
        node_within(draft->expect.focus, message_location(item_around(draft->expect.focus))))
        draft->expect.feature = place->type->name;
    place->least = end_with_mirrors(draft, true);
}

static void add_alone(case_draft *draft, const model_place *place, const tpeg_field *field)
{
    place_begin(draft, place, NULL, "value", field, "alone");
    draft_says(draft, "%s with %s and nothing else that is optional", place->type->name,
               field->name);
    tpeg_node *record = framing_place(draft, place);
    draft->expect.focus = content_add_alone(draft, record, field);
    if (strcmp(field->name, "cancelFlag") == 0 && record == message_management(record->parent))
        content_cancel(draft, record->parent);
    end_with_mirrors(draft, true);
}

static bool has_optional(const model_place *place, bool sure)
{
    for (size_t i = 0; i < place->type->field_count; i++) {
        const tpeg_field *field = &place->type->fields[i];
        if (field->presence != TPEG_ALWAYS && !field->required && field->name[0] != '_' &&
            content_is_sure(field, place->basis) == sure)
            return true;
    }
    return false;
}

static void add_values(case_draft *draft, application_map *map, model_place *place)
{
    const tpeg_type *type = place->type;
    add_least(draft, map, place);
    for (size_t i = 0; i < type->attribute_count; i++)
        if (type->fields[i].presence != TPEG_ALWAYS && type->fields[i].name[0] != '_')
            add_alone(draft, place, &type->fields[i]);

    place->full = place->least;
    if (has_optional(place, true)) {
        place_begin(draft, place, NULL, "value", NULL, "all");
        draft_says(draft, "%s with its attributes and sub-components together", type->name);
        place_stage_full(draft, place);
        draft->test.quick =
            place->cost <= 3 || (place->field->elective && place->type->kind == TPEG_COMPONENT &&
                                 place->basis != TPEG_INFERRED && place->cost < 200);
        place->full = end_with_mirrors(draft, true);
    }
    if (has_optional(place, false)) {
        place_begin(draft, place, NULL, "value", NULL, "all-with-elective");
        draft_says(draft,
                   "%s with all that it can hold, even fields that a decoder may skip or whose "
                   "layout is inferred",
                   type->name);
        tpeg_node *record = place_stage_full(draft, place);
        content_attributes(draft, record, place->basis, true);
        content_children(draft, record, place->basis, true);
        end_with_mirrors(draft, true);
    }
}

/* A class has its cases at one place. Wherever else it can stand, it is sent once more. */
static void add_other_roles(case_draft *draft, application_map *map, model_place *place)
{
    for (size_t i = place->type->attribute_count; i < place->type->field_count; i++) {
        const tpeg_field *role = &place->type->fields[i];
        const model_place *usual = place_of(map, role->type);
        if (!usual || usual->field == role)
            continue;
        place_begin(draft, place, NULL, "value", role, "alone");
        draft_says(draft, "%s with %s as a sub-component", place->type->name, role->type->name);
        draft->expect.focus = content_add(draft, framing_place(draft, place), role);
        end_with_mirrors(draft, false);
    }
}

void family_values(case_draft *draft)
{
    each_record(draft, add_values);
    each_record(draft, add_other_roles);
}
