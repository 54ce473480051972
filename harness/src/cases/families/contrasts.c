/* The contrasts of every value, and a ladder for each quantity. Only a command is given them. */
#include <string.h>

#include "cases/families/copies.h"
#include "cases/families/families.h"
#include "cases/marker.h"
#include "cases/other_values.h"

enum { MOST_RUNGS = 36, HIGH_CODE = 157 };

typedef struct {
    case_draft *draft;
    const model_place *place;
    const test_case *base;
    const tpeg_node *record; /* the place's, in the base */
    const tpeg_node *node;
} value_in_case;

static const char *path_from(case_draft *draft, const tpeg_node *record, const tpeg_node *node)
{
    if (node == record)
        return "";
    const char *above = path_from(draft, record, node->parent);
    return tpeg_type_of(node->parent)->kind == TPEG_LIST
               ? above
               : arena_format(&draft->all->arena, "%s.%s", above, node->field->name);
}

static tpeg_node *begin_copy(const value_in_case *value, const char *name)
{
    case_draft *draft = value->draft;
    const test_case *base = value->base;
    const requirement *layout =
        catalogue_layout(draft->all->rules, tpeg_type_of(contrast_record(value->node)));
    draft_begin(draft, draft_map(draft, base->application->name),
                (layout ? layout : base->requirement)->id, "%s/contrast/%s%s/%s",
                base->application->name, value->place->name,
                path_from(draft, value->record, value->node), name);
    draft->test.control = base;
    draft->expect.feature = base->expectation->feature;
    tpeg_node *twin = copy_frame_of(draft, value->node);
    draft->expect.focus = twin;
    return twin;
}

static const test_case *end_copy(const value_in_case *value)
{
    const test_case *control = value->draft->test.control, *test = framing_end(value->draft);
    if (test == control)
        return NULL;
    /* The suite is not handed out yet, so its cases may still change. */
    ((test_case *)test)->basis = value->base->basis;
    for (const test_case *above = control; above; above = above->control)
        ((test_case *)above)->for_exec = true;
    return test;
}

static const char *name_of(const tpeg_node *node)
{
    return (tpeg_type_of(node->parent)->kind == TPEG_LIST ? node->parent : node)->field->name;
}

static const test_case *add_variant(const value_in_case *value, const char *name, int64_t number)
{
    case_draft *draft = value->draft;
    bool is_flag = tpeg_type_of(value->node)->kind == TPEG_FLAG;
    if (number == value->node->number && !is_flag)
        return NULL;
    tpeg_node *twin = begin_copy(value, name);
    draft->expect.varied = value->node;
    if (is_flag) {
        draft->expect.focus = twin->parent;
        tpeg_detach(twin);
    } else {
        content_set_code(draft, twin, number);
    }
    /* The rules of the SNI may take the value back. */
    if (is_sni(draft->test.application) && !is_flag) {
        framing_repair(draft, framing_sni_of(draft->frame), twin);
        draft->is_void |= twin->number != number;
    }
    draft_says(draft, "The same as %s, but with %s %s", value->base->id,
               is_flag ? "false for" : "another value for", name_of(value->node));
    return end_copy(value);
}

static size_t list_rungs(const tpeg_node *node, int64_t rungs[MOST_RUNGS])
{
    value_range range = value_range_of(node);
    size_t count = 0;
    for (int bit = 0; bit < 32; bit++) {
        int64_t step = INT64_C(1) << bit;
        int64_t rung = range.low < 0 && bit % 2 == 0 ? -step : step;
        if (rung > range.low && rung < range.high)
            rungs[count++] = rung;
    }
    if (range.low != 0)
        rungs[count++] = range.low;
    rungs[count++] = range.high;
    return count;
}

/* One message for each bit. A service has its SNI only once, and its cases have every edge. */
static void add_ladder(const value_in_case *value, const contrast *pair)
{
    case_draft *draft = value->draft;
    const tpeg_node *item = item_around(value->node);
    if (!pair->far || !value_is_quantity(value->node) || !message_id(item) ||
        message_id(item) == value->node || !item->field->repeats ||
        tpeg_type_of(value->node)->kind == TPEG_FLOAT)
        return;
    /* A directory may list a part only once. */
    if (tpeg_type_is(tpeg_type_of(value->node->parent), "mmc", "MultiPartMessageDirectory"))
        return;
    int64_t rungs[MOST_RUNGS];
    size_t count = list_rungs(value->node, rungs);
    tpeg_node *first = begin_copy(value, "ladder");
    const tpeg_node *message = item_around(first);
    first->number = rungs[0];
    for (size_t i = 1; i < count; i++) {
        tpeg_node *copy = must(tpeg_copy(draft->arena, message));
        tpeg_append(message->parent, copy);
        copy_counterpart(message, first, copy)->number = rungs[i];
        tpeg_node *id = message_id(copy);
        id->number = tpeg_type_of(id)->max >= MARKER_LAST_ID
                         ? MARKER_FIRST_ID + (id->number + (int64_t)i * 97) % 6000
                         : (int64_t)i;
    }
    draft->test.control = pair->far;
    draft->expect.is_ladder = true;
    draft->expect.cause =
        arena_format(&draft->all->arena, "%s values", primitive_name(tpeg_type_of(first)));
    draft_says(draft, "%zu messages, in which %s has each of its bits in turn, and its limits",
               count, name_of(value->node));
    end_copy(value);
}

/* A code with its top bit set, though the table may lack it, and the message may then be lost. */
static void add_high_code(const value_in_case *value, const contrast *pair)
{
    case_draft *draft = value->draft;
    const tpeg_table *table = tpeg_table_of(value->node);
    if (!pair->near || !table || is_sni(value->base->application) ||
        strncmp(table->name, "mmc", 3) == 0)
        return;
    content_set_code(draft, begin_copy(value, "high-code"), HIGH_CODE);
    draft->test.control = pair->near;
    draft->expect.is_ladder = true;
    draft->expect.optional = item_around(draft->expect.focus);
    draft_says(draft, "The same as %s, but with code %d for %s", value->base->id, HIGH_CODE,
               name_of(value->node));
    end_copy(value);
}

static field_slot *slot_of(const value_in_case *value)
{
    suite *all = value->draft->all;
    return contrast_make_slot(&all->contrasts, &all->arena, value->node);
}

static bool can_vary(const tpeg_node *node)
{
    return contrast_is_value(node) && value_is_free(node);
}

static void add_alone(const value_in_case *value)
{
    field_slot *slot = can_vary(value->node) ? slot_of(value) : NULL;
    if (!slot || slot->alone.base)
        return;
    slot->alone = (contrast){value->base, value->node, NULL, NULL};
    slot->alone.near = add_variant(value, "near", value_near(value->node));
    slot->alone.far = add_variant(value, "far", value_far(value->node));
    if (!slot->alone.far && value_is_quantity(value->node) &&
        value_range_of(value->node).low < -value_far(value->node))
        slot->alone.far = add_variant(value, "far", -value_far(value->node));
    add_ladder(value, &slot->alone);
    add_high_code(value, &slot->alone);
}

/* A number keeps its size on the wire, so that what follows it stays where it is. */
static void add_together(const value_in_case *value)
{
    const tpeg_node *node = value->node;
    const tpeg_node *attribute =
        tpeg_type_of(node->parent)->kind == TPEG_LIST ? node->parent : node;
    field_slot *slot = can_vary(node) ? slot_of(value) : NULL;
    if (!slot || slot->together.base || attribute->field->presence == TPEG_ALWAYS ||
        value_chooses_table(node))
        return;
    bool takes_far = slot->alone.far && tpeg_type_of(node)->kind != TPEG_MULTIBYTE &&
                     value_far(node) != node->number;
    slot->together = (contrast){value->base, node, NULL, NULL};
    *(takes_far ? &slot->together.far : &slot->together.near) =
        add_variant(value, "together", takes_far ? value_far(node) : value_near(node));
    /* Whether or not it is shown itself, what follows it must not mind its size. */
    if (tpeg_type_of(node)->kind == TPEG_MULTIBYTE && attribute->next)
        add_variant(value, "together-wide", value_far(node));
}

typedef void value_family(const value_in_case *value);

static void each_value(case_draft *draft, const model_place *place, const char *name, bool own_only,
                       value_family *make)
{
    const test_case *base =
        suite_find(draft->all, arena_format(&draft->all->arena, "%s/value/%s%s",
                                            place->application->name, place->name, name));
    const tpeg_node *record = base ? base->expectation->focus : NULL;
    while (record && name[0] == '.' && record->field->owner != place->type)
        record = record->parent;
    if (record && name[0] == '.')
        record = record->parent;
    for (const tpeg_node *node = record; node; node = tpeg_walk(record, node))
        if (!own_only || contrast_record(node) == record)
            make(&(value_in_case){draft, place, base, record, node});
}

static void add_sparse(case_draft *draft, const model_place *place, bool own_only)
{
    each_value(draft, place, "/least", own_only, add_alone);
    for (size_t i = 0; i < place->type->field_count; i++)
        each_value(draft, place,
                   arena_format(&draft->all->arena, ".%s/alone", place->type->fields[i].name),
                   own_only, add_alone);
}

static void add_own(case_draft *draft, application_map *map, model_place *place)
{
    (void)map;
    add_sparse(draft, place, true);
    each_value(draft, place, "/all", true, add_together);
    each_value(draft, place, "/all-with-elective", true, add_together);
}

/* A class has its cases at one place, but a decoder may have other code for each. */
static void add_borrowed(case_draft *draft, application_map *map, model_place *place)
{
    (void)map;
    add_sparse(draft, place, false);
}

/* What is optional within such a class is only in the cases that fill it. */
static void add_filled(case_draft *draft, application_map *map, model_place *place)
{
    (void)map;
    for (size_t i = 0; i < place->type->attribute_count; i++)
        each_value(draft, place,
                   arena_format(&draft->all->arena, ".%s/filled", place->type->fields[i].name),
                   false, add_alone);
}

static void make_quick(const test_case *test)
{
    for (; test; test = test->control)
        ((test_case *)test)->quick = true;
}

static void quicken(const suite *all, const tpeg_node *node)
{
    const field_slot *slot = node && contrast_is_value(node) ? contrast_slot(all, node) : NULL;
    if (slot) {
        make_quick(slot->alone.near);
        make_quick(slot->alone.far);
    }
}

/* --quick learns the values of the plain messages, and those that its own cases are about. */
static void choose_quick(case_draft *draft, size_t earlier)
{
    for (size_t i = 0; i < draft->map_count; i++) {
        const tpeg_node *message = draft->maps[i].plain->expectation->focus;
        for (const tpeg_node *node = message; node; node = tpeg_walk(message, node))
            quicken(draft->all, node);
    }
    for (size_t i = 0; i < earlier; i++) {
        const test_case *test = suite_at(draft->all, i);
        const tpeg_node *focus = test->expectation->focus;
        if (test->quick && test->for_exec && focus && !tpeg_type_of(focus)->table)
            quicken(draft->all, focus);
    }
}

void family_contrasts(case_draft *draft)
{
    size_t earlier = suite_count(draft->all);
    each_record(draft, add_own);
    each_record(draft, add_borrowed);
    each_record(draft, add_filled);
    choose_quick(draft, earlier);
}
