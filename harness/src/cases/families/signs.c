/* Signed numbers on both sides of zero, wherever a structure that holds them is used. A decoder
 * often has separate code for each use of a coordinate. */
#include "cases/families/families.h"

/* A coordinate is a longitude and then a latitude, so the patterns reach each quarter of the globe.
 */
static const struct {
    const char *name, *words;
    bool is_negative[2], is_far;
} patterns[] = {{"negative", "all negative", {true, true}, false},
                {"minus-plus", "negative and positive in turn, and large", {true, false}, true},
                {"plus-minus", "positive and negative in turn, and large", {false, true}, true}};

static bool is_signed(const tpeg_type *type)
{
    return (type->kind == TPEG_INTEGER || type->kind == TPEG_MULTIBYTE) && type->min < 0 &&
           type->max > 0 && !type->table;
}

/* Whether a type always holds a signed number. */
static bool holds_signed(const tpeg_type *type)
{
    for (size_t i = 0; type->kind == TPEG_STRUCTURE && i < type->attribute_count; i++) {
        const tpeg_field *field = &type->fields[i];
        bool may_be_empty = field->type->kind == TPEG_LIST && field->type->min == 0;
        if (field->presence == TPEG_ALWAYS && !may_be_empty &&
            (is_signed(field_leaf(field)) || holds_signed(field_leaf(field))))
            return true;
    }
    return false;
}

static void set_signs(tpeg_node *root, size_t pattern)
{
    size_t count = 0;
    for (tpeg_node *node = root; node; node = tpeg_walk(root, node)) {
        const tpeg_type *type = tpeg_type_of(node);
        if (!is_signed(type))
            continue;
        bool is_negative = patterns[pattern].is_negative[count++ % 2];
        int64_t reach = is_negative ? -type->min : type->max;
        int64_t size = llabs(node->number) % reach;
        /* The outer half of the range, but clear of a pole that an offset could pass. */
        if (patterns[pattern].is_far)
            size = reach / 2 + size / 3;
        node->number = is_negative ? -size : size;
    }
}

static void add_signs(case_draft *draft, application_map *map, model_place *place)
{
    (void)map;
    for (size_t i = 0; i < place->type->attribute_count; i++) {
        const tpeg_field *field = &place->type->fields[i];
        if (field->name[0] == '_' || !holds_signed(field_leaf(field)))
            continue;
        for (size_t k = 0; k < COUNT_OF(patterns); k++) {
            place_begin(draft, place, NULL, "value", field, patterns[k].name);
            draft_says(draft, "%s whose signed numbers in %s are %s", place->type->name,
                       field->name, patterns[k].words);
            tpeg_node *node = place_stage_field(draft, place, field);
            node = node->field == field ? node : node->parent;
            set_signs(node, k);
            draft->expect.focus = node;
            draft->expect.cause = "signed coordinates";
            draft->test.for_exec = k == 0 && place->basis != TPEG_INFERRED;
            framing_end(draft);
        }
    }
}

void family_signs(case_draft *draft)
{
    each_record(draft, add_signs);
}
