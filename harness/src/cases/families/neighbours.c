/* Each optional attribute beside the others: left out from among them, with the next one alone, and
 * filled in wherever its structure is used. A wrong selector bit, order or width then spoils a
 * neighbour, even in a decoder that does not report the attribute itself. */
#include <string.h>

#include "cases/families/families.h"

enum { TWO_BYTES = 300 };

static bool is_optional(const tpeg_field *field)
{
    return field->presence != TPEG_ALWAYS && field->name[0] != '_' &&
           strcmp(field->name, "cancelFlag") != 0;
}

static void end(case_draft *draft, const model_place *place)
{
    draft->test.for_exec = place_is_central(place);
    const test_case *test = framing_end(draft);
    if (place_is_central(place))
        draft_mirror(draft, test, OP_DECODE_MESSAGE);
}

/* What has no meaning without the attribute goes with it. */
static void add_without(case_draft *draft, const model_place *place, const tpeg_field *field)
{
    if (place->full == place->least || !tpeg_child(place->full->expectation->focus, field))
        return;
    place_begin(draft, place, NULL, "value", field, "without");
    draft_says(draft, "%s with all but %s", place->type->name, field->name);
    tpeg_node *record = place_stage_full(draft, place);
    for (tpeg_node *child = record->child, *next = NULL; child; child = next) {
        next = child->next;
        if (child->field == field || child->field->needs == field || child->field->by == field)
            tpeg_detach(child);
    }
    if (record->child || !place->type->nonempty)
        end(draft, place);
}

static void add_pair(case_draft *draft, const model_place *place, const tpeg_field *field,
                     const tpeg_field *next)
{
    place_begin(draft, place, NULL, "value", field,
                arena_format(&draft->all->arena, "with-%s", next->name));
    draft_says(draft, "%s with %s and %s, and nothing else that is optional", place->type->name,
               field->name, next->name);
    tpeg_node *record = framing_place(draft, place);
    content_add_alone(draft, record, field);
    content_ensure(draft, record, next);
    /* The less sure of the two is the likelier to be read otherwise. */
    const test_case *alone = place_case(
        draft, place, "value", content_is_sure(next, place->basis) ? field : next, "alone");
    draft->test.control = alone ? alone : place->least;
    end(draft, place);
}

typedef enum { SURE, ELECTIVE, WIDE, FILLINGS } filling;

static size_t count_children(const tpeg_node *node)
{
    size_t count = 0;
    for (const tpeg_node *child = tpeg_first(node); child; child = child->next)
        count++;
    return count;
}

static bool widen(tpeg_node *structure)
{
    bool has_changed = false;
    for (tpeg_node *child = structure->child; child; child = child->next) {
        const tpeg_type *type = tpeg_type_of(child);
        if (type->kind == TPEG_MULTIBYTE && is_optional(child->field) && type->min <= TWO_BYTES &&
            type->max >= TWO_BYTES + child->number) {
            child->number += TWO_BYTES;
            has_changed = true;
        }
    }
    return has_changed;
}

/* Returns whether the last step changed anything. */
static bool fill(case_draft *draft, tpeg_node *structure, tpeg_basis basis, filling how)
{
    size_t before = count_children(structure);
    content_attributes(draft, structure, basis, false);
    if (how >= ELECTIVE) {
        before = count_children(structure);
        content_attributes(draft, structure, basis, true);
    }
    return how == WIDE ? widen(structure) : count_children(structure) > before;
}

/* A structure has no length, so a mistake within it shifts what follows it in its holder. */
static void add_filled(case_draft *draft, const application_map *map, const model_place *place,
                       const tpeg_field *field)
{
    static const char *const names[] = {"filled", "filled-with-elective", "filled-wide"};
    static const char *const words[] = {
        "its optional attributes",
        "all that it can hold, even fields that a decoder may skip or whose layout is inferred",
        "two bytes in each optional multibyte number"};
    const model_place *usual = place_of(map, field_leaf(field));
    if (!usual || usual->type->kind != TPEG_STRUCTURE || usual->type->has_children ||
        content_is_choice(usual->type) || usual->type->selector == TPEG_NO_SELECTOR)
        return;
    for (filling how = SURE; how < FILLINGS; how++) {
        place_begin(draft, place, NULL, "value", field, names[how]);
        draft_says(draft, "%s among the other attributes of %s, with %s", field->name,
                   place->type->name, words[how]);
        tpeg_node *node = content_ensure(draft, place_stage_full(draft, place), field);
        node = field->type->kind == TPEG_LIST ? node->child : node;
        if (!node || !fill(draft, node, place->basis, how))
            continue;
        const test_case *alone = place_case(draft, place, "value", field, "alone");
        draft->test.control = !content_is_sure(field, place->basis) && alone ? alone : place->full;
        draft->test.requirement = catalogue_layout(draft->all->rules, usual->type);
        draft->expect.focus = node;
        end(draft, place);
    }
}

/* With every bit set, a decoder that tests the next bit for an attribute is right by chance. */
static void add_alternate(case_draft *draft, const application_map *map, const model_place *place,
                          const tpeg_field *field, bool keeps_odd)
{
    const test_case *filled = place_case(draft, place, "value", field, "filled");
    const model_place *usual = filled ? place_of(map, field_leaf(field)) : NULL;
    if (!usual || place_holder(usual) == place)
        return;
    place_begin(draft, place, filled->requirement->id, "value", field,
                keeps_odd ? "odd-bits" : "even-bits");
    draft_says(draft, "%s in %s, with every other one of its optional attributes", field->name,
               place->type->name);
    tpeg_node *node = content_ensure(draft, place_stage_full(draft, place), field);
    node = field->type->kind == TPEG_LIST ? node->child : node;
    fill(draft, node, place->basis, SURE);
    size_t before = count_children(node);
    for (tpeg_node *child = node->child, *next = NULL; child; child = next) {
        next = child->next;
        if (child->field->presence == TPEG_SELECTED && (child->field->bit % 2 == 1) != keeps_odd)
            tpeg_detach(child);
    }
    if (!node->child || count_children(node) == before || usual->type->has_needs)
        return;
    draft->test.control = filled;
    draft->expect.focus = node;
    end(draft, place);
}

static void add_neighbours(case_draft *draft, application_map *map, model_place *place)
{
    const tpeg_field *previous = NULL;
    for (size_t i = 0; i < place->type->attribute_count; i++) {
        const tpeg_field *field = &place->type->fields[i];
        if (field->name[0] != '_') {
            add_filled(draft, map, place, field);
            add_alternate(draft, map, place, field, false);
            add_alternate(draft, map, place, field, true);
        }
        if (!is_optional(field) || content_is_choice(place->type))
            continue;
        add_without(draft, place, field);
        if (previous)
            add_pair(draft, place, previous, field);
        previous = field;
    }
}

void family_neighbours(case_draft *draft)
{
    each_record(draft, add_neighbours);
}
