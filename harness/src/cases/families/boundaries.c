/* The edges of each attribute's valid values: ranges, sign bits, multibyte lengths and sizes. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "cases/families/families.h"
#include "cases/other_values.h"

enum { LONG_LIST = 130, DAY = 86400 };

typedef struct {
    const char *name;
    int64_t number;
    bool is_rare; /* only for the first field of its primitive in an application */
} edge;

/* 127 is the one that has the bit which a signed read takes for the sign. */
static const edge unsigned_multibyte[] = {
    {"two-bytes", 128, false},       {"one-byte-max", 127, false},
    {"two-bytes-max", 16383, true},  {"three-bytes", 16384, true},
    {"past-16-bits", 65536, true},   {"three-bytes-max", 2097151, true},
    {"four-bytes", 2097152, true},   {"four-bytes-max", 268435455, true},
    {"five-bytes", 268435456, true}, {"sign-bit", INT64_C(2147483648), true}};

static const edge signed_multibyte[] = {{"minus-one", -1, false},
                                        {"two-bytes", 64, false},
                                        {"zero", 0, false},
                                        {"one-byte-max", 63, true},
                                        {"one-byte-min", -64, true},
                                        {"two-bytes-negative", -65, true},
                                        {"three-bytes", 8192, true},
                                        {"three-bytes-negative", -8193, true},
                                        {"four-bytes", 1048576, true},
                                        {"four-bytes-negative", -1048577, true},
                                        {"five-bytes", 134217728, true},
                                        {"five-bytes-negative", -134217729, true}};

static const edge times[] = {{"past-2038", INT64_C(2147483648), false},
                             {"march-2100", INT64_C(4107585600), false},
                             {"leap-day-2096", INT64_C(3981355200), true}};

static const edge floats[] = {{"zero", 0, false},
                              {"negative", 0xC0200000, false},
                              {"tenth", 0x3DCCCCCD, false},
                              {"large", 0x4B7FFFFF, false}};

typedef struct {
    case_draft *draft;
    const model_place *place;
    const tpeg_field *field;
    bool is_first; /* of its primitive in this application */
    int64_t low, high;
} field_edges;

static bool is_named(const tpeg_field *field, const char *name)
{
    return strcmp(field->name, name) == 0;
}

/* The edges at which most mistakes in a type show, for --quick. */
static bool is_telling(const char *name)
{
    static const char *const names[] = {"max", "minus-one", "march-2100", "255-bytes",
                                        "many-items"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strcmp(name, names[i]) == 0)
            return true;
    return false;
}

static tpeg_node *begin(const field_edges *edges, const char *name)
{
    case_draft *draft = edges->draft;
    place_begin(draft, edges->place, NULL, "value", edges->field, name);
    tpeg_node *node = place_stage_field(draft, edges->place, edges->field);
    draft->test.quick = edges->is_first && !edges->place->elective &&
                        edges->place->basis != TPEG_INFERRED && is_telling(name);
    draft->test.for_exec = place_is_central(edges->place) || edges->is_first;
    draft->expect.cause =
        arena_format(&draft->all->arena, "%s values", primitive_name(tpeg_type_of(node)));
    return node;
}

static const test_case *end(const field_edges *edges)
{
    const test_case *test = framing_end(edges->draft);
    if (place_is_central(edges->place) || edges->is_first)
        mirror_message(edges->draft, test);
    return test;
}

static void say_number(const field_edges *edges, const tpeg_node *node)
{
    json_t *value = form_write(&edges->draft->json, node);
    char text[64] = "";
    json_dumpb(value, text, sizeof text - 1, FORM_DUMP);
    draft_says(edges->draft, "%s with %s at %s", edges->place->type->name, edges->field->name,
               text);
    json_decref(value);
}

static void add_number(const field_edges *edges, edge value)
{
    if (value.number < edges->low || value.number > edges->high ||
        (value.is_rare && !edges->is_first))
        return;
    tpeg_node *node = begin(edges, value.name);
    node->number = value.number;
    tpeg_node *expiry = tpeg_get(node->parent, "messageExpiryTime");
    if (expiry && is_named(edges->field, "messageGenerationTime") && expiry->number < value.number)
        expiry->number = UINT32_MAX;
    edges->draft->expect.needs_store = tpeg_type_of(node)->display == TPEG_SHOW_TIME;
    edges->draft->test.quick &= tpeg_type_of(node)->max >= INT16_MAX;
    say_number(edges, node);
    end(edges);
}

static void add_numbers(const field_edges *edges, const edge *values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (values[i].number != edges->low && values[i].number != edges->high)
            add_number(edges, values[i]);
}

static void add_second_value(const field_edges *edges)
{
    tpeg_node *node = begin(edges, "second");
    bool is_time = tpeg_type_of(node)->display == TPEG_SHOW_TIME;
    int64_t step = is_time ? 170 * DAY + 3660 : 11;
    int64_t above = node->number + step, below = node->number - step;
    node->number = above <= edges->high ? above : below >= edges->low ? below : edges->low;
    edges->draft->test.for_exec = false; /* a contrast does the same */
    say_number(edges, node);
    framing_end(edges->draft);
}

static void add_integers(field_edges *edges, const tpeg_type *type)
{
    value_range range = value_range_of(begin(edges, "second"));
    edges->low = range.low;
    edges->high = range.high;
    if (type->display != TPEG_SHOW_SID)
        add_second_value(edges);
    add_number(edges, (edge){"min", edges->low, false});
    add_number(edges, (edge){"max", edges->high, false});
    const edge fixed[] = {{"minus-one", -1, false},
                          {"zero", 0, false},
                          {"sign-bit", INT64_C(1) << (8 * type->size - 1), true}};
    if (type->display == TPEG_SHOW_TIME)
        add_numbers(edges, times, COUNT_OF(times));
    else if (type->kind == TPEG_MULTIBYTE && type->is_signed)
        add_numbers(edges, signed_multibyte, COUNT_OF(signed_multibyte));
    else if (type->kind == TPEG_MULTIBYTE)
        add_numbers(edges, unsigned_multibyte, COUNT_OF(unsigned_multibyte));
    else
        add_numbers(edges, fixed, COUNT_OF(fixed));
}

/* The most bytes that a node can have, where one-byte lengths around it allow less than its own. */
static size_t room_for(case_draft *draft, const tpeg_node *node, size_t wanted)
{
    for (const tpeg_node *above = node->parent; above; above = above->parent) {
        const tpeg_type *type = tpeg_type_of(above);
        if (type->kind != TPEG_COMPONENT || type->prefix != TPEG_PREFIX_U8)
            continue;
        tpeg_reader bytes = draft_encode(draft, above, NULL);
        size_t room = node->size + UINT8_MAX + 2 - tpeg_left(&bytes);
        wanted = room < wanted ? room : wanted;
    }
    return wanted;
}

static void add_size(const field_edges *edges, const char *name, size_t size)
{
    tpeg_node *node = begin(edges, name);
    content_resize(edges->draft, node, room_for(edges->draft, node, size));
    draft_says(edges->draft, "%s with %" PRIu32 " bytes in %s", edges->place->type->name,
               node->size, edges->field->name);
    edges->draft->expect.like_control = size > 0;
    end(edges);
}

static void add_sizes(const field_edges *edges, const tpeg_type *type)
{
    add_size(edges, "empty", 0);
    add_size(edges, "255-bytes", UINT8_MAX);
    if (type->prefix != TPEG_PREFIX_U8)
        add_size(edges, "300-bytes", 300);
    if (type->prefix != TPEG_PREFIX_U8 && edges->is_first)
        add_size(edges, "40000-bytes", 40000);
}

static void add_count(const field_edges *edges, const char *name, int64_t count)
{
    case_draft *draft = edges->draft;
    const tpeg_type *type = edges->field->type;
    if (count < type->min || count > type->max)
        return;
    tpeg_node *list = begin(edges, name)->parent;
    list->child = NULL;
    for (int64_t i = 0; i < count; i++)
        content_add(draft, list, type->item);
    draft_says(draft, "%s with %" PRId64 " items in %s", edges->place->type->name, count,
               edges->field->name);
    draft->expect.focus = list;
    draft->expect.cause = count ? "long lists" : "empty lists";
    end(edges);
}

static bool has_short_header(const model_place *place)
{
    while (place && !(place->type->kind == TPEG_COMPONENT && place->type->prefix == TPEG_PREFIX_U8))
        place = place->parent;
    return place != NULL;
}

static void add_counts(const field_edges *edges)
{
    const tpeg_type *type = edges->field->type;
    /* GST1 and GST7 must list the SCIDs of the frame. */
    if (!is_sni(edges->place->application) || !strpbrk(edges->place->type->name, "17"))
        add_count(edges, "no-items", 0);
    if (!has_short_header(edges->place) && (edges->is_first || !edges->place->elective))
        add_count(edges, "many-items", type->max < LONG_LIST ? type->max : LONG_LIST);
}

/* Whether no earlier field of the application is of the same primitive, with as wide a range. */
static bool is_first_of_kind(const application_map *map, const tpeg_field *field, bool as_list)
{
    for (size_t i = 0; i < map->count; i++) {
        const tpeg_type *type = map->places[i]->type;
        for (size_t k = 0; place_is_record(map->places[i]) && k < type->attribute_count; k++) {
            const tpeg_field *other = &type->fields[k];
            const tpeg_type *a = field_leaf(other), *b = field_leaf(field);
            if (other == field)
                return true;
            if (as_list ? other->type->kind == TPEG_LIST
                        : !a->table && other->name[0] != '_' && a->max >= b->max &&
                              strcmp(primitive_name(a), primitive_name(b)) == 0)
                return false;
        }
    }
    return false;
}

static void add_boundaries(case_draft *draft, application_map *map, model_place *place)
{
    for (size_t i = 0; i < place->type->attribute_count; i++) {
        const tpeg_field *field = &place->type->fields[i];
        const tpeg_type *type = field_leaf(field);
        field_edges edges = {draft, place,     field, is_first_of_kind(map, field, true),
                             0,     UINT32_MAX};
        if (field->name[0] == '_' || (field->type->kind == TPEG_LIST && field->type->max == 0))
            continue;
        if (field->type->kind == TPEG_LIST)
            add_counts(&edges);
        edges.is_first = is_first_of_kind(map, field, false);
        if (type->table || type->display == TPEG_SHOW_LOCAL_TIME ||
            (is_sni(map->model) && is_named(field, "characterTable")))
            continue;
        if (type->kind == TPEG_FLOAT) {
            edges.low = -1;
            add_numbers(&edges, floats, COUNT_OF(floats));
        } else if (type->kind == TPEG_INTEGER || type->kind == TPEG_MULTIBYTE) {
            add_integers(&edges, type);
        } else if (type->kind == TPEG_STRING || type->kind == TPEG_BYTES) {
            add_sizes(&edges, type);
        }
    }
}

void family_boundaries(case_draft *draft)
{
    each_record(draft, add_boundaries);
}
