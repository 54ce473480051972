/* A decoder that reads its last optional attribute under the next selector bit shows nothing wrong
 * on any valid stream: the attribute is just missing. These probes send it under that bit. */
#include "cases/families/copies.h"
#include "cases/families/families.h"

enum { BITS_A_BYTE = 7, FIRST_BIT = 0x40, LONGEST = 12, LATER = 3 };

static const test_case *add_probe(case_draft *draft, const model_place *place,
                                  const test_case *alone, const char *name, unsigned shift,
                                  bool is_changed)
{
    const tpeg_node *source = alone->expectation->focus;
    unsigned bit = source->field->bit + shift;
    uint8_t selector[LONGEST] = {0};
    selector[bit / BITS_A_BYTE] = (uint8_t)(FIRST_BIT >> bit % BITS_A_BYTE);
    draft_begin(draft, draft_map(draft, alone->application->name), "typ.bounds.range",
                "%s/probe/%s.%s/%s", alone->application->name, place->name, source->field->name,
                name);
    draft_says(draft, "%s under the unknown selector bit %u, and not under its own",
               source->field->name, bit);
    draft->test.control = alone->control;
    tpeg_node *attribute = copy_frame_of(draft, source), *record = attribute->parent;
    if (is_changed)
        copy_change_values(draft, attribute);
    tpeg_reader bytes = tpeg_type_of(attribute)->kind == TPEG_FLAG
                            ? (tpeg_reader){0}
                            : draft_encode(draft, attribute, NULL);
    if (tpeg_left(&bytes))
        must(tpeg_add_bytes(draft->arena, record, &tpeg_extra, bytes.at, tpeg_left(&bytes)));
    must(tpeg_add_bytes(draft->arena, record, &tpeg_spare, selector, bit / BITS_A_BYTE + 1));
    tpeg_detach(attribute);
    const test_case *test = draft_end(draft);
    return test == alone->control ? NULL : test;
}

static bool has_last_bit(const tpeg_type *type, const tpeg_field *field)
{
    for (size_t i = 0; i < type->attribute_count; i++)
        if (type->fields[i].presence == TPEG_SELECTED && type->fields[i].bit > field->bit)
            return false;
    return type->selector == TPEG_BIT_ARRAY && field->presence == TPEG_SELECTED &&
           field->bit + LATER < LONGEST * BITS_A_BYTE &&
           (field->type->kind == TPEG_FLAG || field == &type->fields[type->attribute_count - 1]);
}

static void add_optionals(case_draft *draft, application_map *map, model_place *place)
{
    suite *all = draft->all;
    const tpeg_type *type = place->type;
    optional_attribute *list = arena_array(&all->arena, type->attribute_count, sizeof *list);
    size_t count = 0;
    for (size_t i = 0; i < type->attribute_count; i++) {
        const test_case *alone =
            suite_find(all, arena_format(&all->arena, "%s/value/%s.%s/alone", map->model->name,
                                         place->name, type->fields[i].name));
        if (!alone || !alone->control || alone->expectation->focus->field != &type->fields[i])
            continue;
        optional_attribute *next = &list[count++];
        next->alone = alone;
        if (has_last_bit(type, &type->fields[i]) && map->model->built_in) {
            next->under_next[1] = add_probe(draft, place, alone, "next-bit-changed", 1, true);
            next->under_later = add_probe(draft, place, alone, "later-bit", LATER, true);
            if (type->fields[i].type->kind != TPEG_FLAG)
                next->under_next[0] = add_probe(draft, place, alone, "next-bit", 1, false);
        }
        field_slot *record =
            contrast_make_slot(&all->contrasts, &all->arena, alone->expectation->focus->parent);
        record->optionals = list;
        record->optional_count = count;
    }
}

void family_misplaced(case_draft *draft)
{
    each_record(draft, add_optionals);
}
