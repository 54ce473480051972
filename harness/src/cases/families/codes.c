/* Every code of every table, and one that each table lacks. */
#include <string.h>

#include "cases/families/families.h"

/* Later versions add codes from below, and some tables keep the highest for "undefined". */
enum { HIGHEST_UNASSIGNED = 250, NO_CHOICE = -1 };

typedef struct {
    const model_place *place;
    const tpeg_field *field;
    const tpeg_table *table;
    int choice; /* the code in `field->by` that chooses the table */
} coded_field;

static bool is_first_use(const application_map *map, const tpeg_field *field)
{
    const tpeg_field *first = NULL;
    for (size_t i = 0; i < map->count; i++) {
        const tpeg_type *type = map->places[i]->type;
        for (size_t k = 0; k < type->attribute_count; k++) {
            const tpeg_field *other = &type->fields[k];
            if (field_leaf(other)->table == field_leaf(field)->table && !first)
                first = other;
        }
    }
    return first == field;
}

static void set_code(case_draft *draft, const coded_field *coded, tpeg_node *node, int code)
{
    if (coded->choice != NO_CHOICE)
        tpeg_child(node->parent, coded->field->by)->number = coded->choice;
    content_set_code(draft, node, code);
}

static tpeg_node *begin(case_draft *draft, const coded_field *coded, const char *requirement_id,
                        const char *name)
{
    place_begin(draft, coded->place, requirement_id, "code", coded->field,
                coded->choice == NO_CHOICE
                    ? name
                    : arena_format(&draft->all->arena, "%03d/%s", coded->choice, name));
    return place_stage_field(draft, coded->place, coded->field);
}

static void add_assigned(case_draft *draft, const coded_field *coded, int code, bool is_edge)
{
    set_code(draft, coded,
             begin(draft, coded, NULL, arena_format(&draft->all->arena, "%03d", code)), code);
    draft_says(draft, "%s with %s at code %d of %s (%s)", coded->place->type->name,
               coded->field->name, code, coded->table->name, coded->table->words[code]);
    draft->expect.cause = arena_format(&draft->all->arena, "codes of %s", coded->table->name);
    /* A command shows no more of a code than that it survives it, which the edges tell best. */
    draft->test.for_exec = is_edge && (code > 1 || coded->choice == NO_CHOICE);
    const test_case *test = framing_end(draft);
    if (is_edge)
        mirror_message(draft, test);
}

/* The part of a message that a decoder may give up because it cannot read one code in it. */
static const tpeg_node *part_around(const tpeg_node *node)
{
    const tpeg_node *message = item_around(node);
    while (node != message && tpeg_type_of(node)->kind != TPEG_COMPONENT &&
           tpeg_type_of(node->parent)->kind != TPEG_LIST)
        node = node->parent;
    return node;
}

static void add_unassigned(case_draft *draft, const coded_field *coded, int code)
{
    const tpeg_model *application = coded->place->application;
    const requirement *own =
        catalogue_find(draft->all->rules,
                       arena_format(&draft->all->arena, "%s.unassigned-code", application->name));
    /* Without its type or update mode, a part cannot be managed at all. */
    bool is_open = strncmp(coded->table->name, "mmc", 3) == 0 || is_sni(application);
    const char *id = is_open ? "typ.bounds.range" : own ? own->id : "typ.unassigned-code";
    tpeg_node *node = begin(draft, coded, id, "unassigned");
    set_code(draft, coded, node, code);
    draft_says(draft, "%s with %s at code %d, which %s lacks", coded->place->type->name,
               coded->field->name, code, coded->table->name);
    const tpeg_node *part = part_around(node);
    if (part != item_around(node) && part != message_management(item_around(node)))
        draft->expect.optional = part;
    draft->test.quick = !coded->place->elective && coded->place->basis != TPEG_INFERRED &&
                        coded->choice == NO_CHOICE && coded->place->cost < 3;
    const test_case *test = framing_end(draft);
    if (!is_open)
        draft_mirror(draft, test, OP_DECODE_MESSAGE);
}

static void add_table(case_draft *draft, const coded_field *coded, bool whole)
{
    const char *const *words = coded->table->words;
    int first = 0, last = UINT8_MAX, unassigned = HIGHEST_UNASSIGNED;
    while (first < last && !words[first])
        first++;
    while (last > first && !words[last])
        last--;
    while (unassigned > 0 && words[unassigned])
        unassigned--;
    for (int code = first; code <= last; code++) {
        bool is_edge = code == first || code == last || (words[code] && !words[code + 1]);
        if (words[code] && (whole || code == first || code == last))
            add_assigned(draft, coded, code, is_edge && whole);
    }
    if (unassigned > 0 && whole)
        add_unassigned(draft, coded, unassigned);
}

static void add_codes(case_draft *draft, application_map *map, model_place *place)
{
    for (size_t i = 0; i < place->type->attribute_count; i++) {
        const tpeg_field *field = &place->type->fields[i];
        const tpeg_table *table = field_leaf(field)->table;
        if (!table || (field->type->kind == TPEG_LIST && field->type->max == 0))
            continue;
        bool whole = is_first_use(map, field);
        if (!table->subs)
            add_table(draft, &(coded_field){place, field, table, NO_CHOICE}, whole);
        for (int choice = 0; table->subs && field->by && choice <= UINT8_MAX; choice++)
            if (table->subs[choice] && field->type->kind != TPEG_LIST)
                add_table(draft, &(coded_field){place, field, table->subs[choice], choice}, whole);
    }
}

static bool is_in_use(const case_draft *draft, const tpeg_table *table)
{
    for (const application_map *map = draft->maps; map < draft->maps + draft->map_count; map++)
        for (size_t i = 0; i < map->count; i++)
            for (size_t k = 0; k < map->places[i]->type->attribute_count; k++)
                if (map->model->built_in &&
                    field_leaf(&map->places[i]->type->fields[k])->table == table)
                    return true;
    return false;
}

/* A general table that no application has a field for can be sent only as a primitive. */
static void add_unused_table(case_draft *draft, const tpeg_type *type)
{
    for (int code = 0; code <= UINT8_MAX; code++) {
        if (!type->table->words[code])
            continue;
        draft_begin(draft, NULL, "typ.table-codes", "typ/code/%s/%03d", type->name, code);
        draft_says(draft, "Code %d of %s (%s)", code, type->name, type->table->words[code]);
        tpeg_node *node = must(tpeg_node_new(draft->arena, type->value));
        node->number = code;
        tpeg_write_uint(&draft->bytes, (uint32_t)code, 1);
        draft->test.op = OP_DECODE_PRIMITIVE;
        draft->expect =
            (expectation){.focus = node, .primitive = type->name, .character_table = TPEG_LATIN_1};
        draft_end(draft);
    }
}

void family_codes(case_draft *draft)
{
    const tpeg_model *general = tpeg_find_model(draft->all->registry, "typ_tables");
    each_record(draft, add_codes);
    for (size_t i = 0; i < general->type_count; i++)
        if (general->types[i]->table && !is_in_use(draft, general->types[i]->table))
            add_unused_table(draft, general->types[i]);
}
