#include "cases/families/families.h"

#include <stdio.h>

void each_application(case_draft *draft, application_family *make)
{
    for (size_t i = 0; i < draft->map_count; i++)
        make(draft, &draft->maps[i]);
}

void each_record(case_draft *draft, place_family *make)
{
    for (size_t i = 0; i < draft->map_count; i++)
        for (size_t k = 0; k < draft->maps[i].count; k++)
            if (place_is_record(draft->maps[i].places[k]))
                make(draft, &draft->maps[i], draft->maps[i].places[k]);
}

void place_begin(case_draft *draft, const model_place *place, const char *requirement_id,
                 const char *kind, const tpeg_field *field, const char *name)
{
    const requirement *layout = catalogue_layout(draft->all->rules, place->type);
    draft_begin(draft, draft_map(draft, place->application->name),
                requirement_id ? requirement_id : layout->id, "%s/%s/%s%s%s/%s",
                place->application->name, kind, place->name, field ? "." : "",
                field ? field->name : "", name);
    draft->test.control = place->least;
}

const model_place *place_of(const application_map *map, const tpeg_type *type)
{
    for (size_t i = 0; i < map->count; i++)
        if (map->places[i]->type == type)
            return map->places[i];
    return NULL;
}

const test_case *place_case(const case_draft *draft, const model_place *place, const char *kind,
                            const tpeg_field *field, const char *name)
{
    char id[600];
    snprintf(id, sizeof id, "%s/%s/%s.%s/%s", place->application->name, kind, place->name,
             field->name, name);
    return suite_find(draft->all, id);
}

tpeg_node *place_stage_field(case_draft *draft, const model_place *place, const tpeg_field *field)
{
    const test_case *alone = place_case(draft, place, "value", field, "alone");
    draft->test.control = alone ? alone : place->least;
    tpeg_node *record = framing_place(draft, place), *node = tpeg_child(record, field);
    if (!node || (field->type->kind == TPEG_LIST && !node->child))
        node = content_add_alone(draft, record, field);
    node = field->type->kind == TPEG_LIST && node->child ? node->child : node;
    draft->expect.focus = node;
    return node;
}

tpeg_node *place_stage_full(case_draft *draft, const model_place *place)
{
    tpeg_node *record = framing_place(draft, place);
    content_attributes(draft, record, place->basis, false);
    content_children(draft, record, place->basis, false);
    if (place->full)
        draft->test.control = place->full;
    return record;
}

const test_case *end_with_neighbour(case_draft *draft, const tpeg_node *node)
{
    if (!is_sni(draft->test.application))
        content_message(draft, item_around(node)->parent);
    return framing_end(draft);
}

void mirror_message(case_draft *draft, const test_case *test)
{
    draft_mirror(draft, test, OP_DECODE_MESSAGE);
    draft_mirror(draft, test, OP_ENCODE_MESSAGE);
}

const char *primitive_name(const tpeg_type *type)
{
    static const char *const integers[2][4] = {{"IntUnTi", "IntUnLi", "IntUn24", "IntUnLo"},
                                               {"IntSiTi", "IntSiLi", "IntSi24", "IntSiLo"}};
    if (type->kind == TPEG_MULTIBYTE)
        return type->is_signed ? "IntSiLoMB" : "IntUnLoMB";
    if (type->kind == TPEG_INTEGER && type->display == TPEG_SHOW_NUMBER)
        return integers[type->is_signed][type->size - 1];
    return type->name;
}
