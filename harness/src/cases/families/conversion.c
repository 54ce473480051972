/* The rules of 21219-3, by which a TPEG2 class becomes bytes. A class's own cases send one instance
 * at a time, so these send what a rule decides between neighbours: two attributes, two items of a
 * list, or two instances of the class. */
#include <string.h>

#include "cases/families/families.h"

enum { BITS_IN_BYTE = 7, LONG_TEXT = 150 };

static bool is_optional(const tpeg_field *field)
{
    return field->presence == TPEG_SELECTED || (field->presence == TPEG_CHILD && !field->required);
}

static bool is_judged(const model_place *place, const tpeg_field *field)
{
    return field->name[0] != '_' && content_is_sure(field, place->basis);
}

static bool is_cancel_flag(const tpeg_field *field)
{
    return strcmp(field->name, "cancelFlag") == 0;
}

/* A plain command shows that a message came, and not which of them had a value. */
static void begin(case_draft *draft, const model_place *place, const char *requirement_id,
                  const tpeg_field *field, const char *name)
{
    place_begin(draft, place, requirement_id, "conversion", field, name);
    draft->test.for_exec = false;
}

/* Puts a miss into one finding with those of the class's own cases, which show the same mistake. */
static void share_cause(case_draft *draft, const tpeg_type *type)
{
    draft->expect.cause = catalogue_layout(draft->all->rules, type)->id;
}

/* Stages a field that is sent beside the least of its class, and returns its record. Where the
 * field alone displaces a part of that, its own case is no control for that part. */
static tpeg_node *stage_beside_least(case_draft *draft, const model_place *place,
                                     const tpeg_field *field)
{
    tpeg_node *node = place_stage_field(draft, place, field);
    if (place->type->nonempty || is_cancel_flag(field)) {
        draft->test.control = place->least;
        share_cause(draft, place->type);
    }
    return node->field == field ? node->parent : node->parent->parent;
}

/* Adds the next message, and returns the least instance of the class in it. */
static tpeg_node *add_successor(case_draft *draft, const model_place *place)
{
    return content_at(draft, item_around(draft->expect.focus)->parent, place);
}

static void refill(case_draft *draft, tpeg_node *list, int count)
{
    list->child = NULL;
    for (int i = 0; i < count; i++)
        content_add(draft, list, tpeg_type_of(list)->item);
}

/* A record with nothing in it may be reported as absent, so it gets its attributes. The case that
 * has them all is then the control. */
static void fill_if_empty(case_draft *draft, tpeg_node *node)
{
    const model_place *inner = place_of(draft->map, tpeg_type_of(node));
    if (!inner || !place_is_record(inner) || node->child)
        return;
    content_attributes(draft, node, inner->basis, false);
    draft->test.control = inner->full;
}

static const char *rule_of_presence(const model_place *place, const tpeg_field *field)
{
    if (field->presence == TPEG_CHILD)
        return field->repeats ? "ubcr.components.many" : "ubcr.components.optional";
    if (field->bit >= BITS_IN_BYTE)
        return "ubcr.bit-array";
    if (field->type->kind == TPEG_FLAG)
        return "ubcr.selector";
    if (field->type->kind == TPEG_LIST)
        return "ubcr.list";
    return field->type->kind == TPEG_COMPONENT && place->type->kind == TPEG_STRUCTURE
               ? "ubcr.structure.component"
               : "ubcr.optional";
}

/* A decoder that fills one record again and again shows the first message's value in the second.
 * The focus is where the field is present, since a subject that omits it shows nothing here. */
static void add_then_absent(case_draft *draft, const model_place *place, const tpeg_field *field)
{
    if (tpeg_child(place->least->expectation->focus, field))
        return;
    begin(draft, place, rule_of_presence(place, field), field, "then-absent");
    draft_says(draft, "%s with %s, and then without it in the next message", place->type->name,
               field->name);
    tpeg_node *record = stage_beside_least(draft, place, field);
    const model_place *inner = place_of(draft->map, field->type);
    if (field->presence == TPEG_CHILD && inner && inner->field == field)
        draft->test.control = inner->least;
    fill_if_empty(draft, tpeg_child(record, field));
    if (is_cancel_flag(field) && record == message_management(record->parent))
        content_cancel(draft, record->parent);
    add_successor(draft, place);
    draft->test.quick = field->presence == TPEG_CHILD && place->cost <= 2;
    framing_end(draft);
}

/* Only a cancellation surely does without the optional parts of a message. */
static void add_then_cancellation(case_draft *draft, const model_place *place,
                                  const tpeg_field *flag)
{
    const tpeg_node *container = place->least->expectation->focus;
    if (container != message_management(container->parent) || !container->next)
        return;
    begin(draft, place, "ubcr.components.optional", NULL, "body-then-none");
    draft_says(draft, "An ordinary message, then a cancellation, which has only its %s",
               place->type->name);
    tpeg_node *cancellation = place_stage_field(draft, place, flag)->parent->parent;
    tpeg_node *frame = cancellation->parent, *ordinary = add_successor(draft, place)->parent;
    content_cancel(draft, cancellation);
    tpeg_detach(cancellation);
    tpeg_append(frame, cancellation);
    draft_expect(draft, cancellation, ITEM_MUST);
    draft_expect(draft, ordinary, ITEM_ANY);
    draft_end(draft);
}

/* Two equal numbers would hide an exchange. */
static void make_unlike(case_draft *draft, const tpeg_node *first, tpeg_node *second)
{
    const tpeg_type *type = tpeg_type_of(second);
    if (!tpeg_holds_number(tpeg_type_of(first)) || !tpeg_holds_number(type) ||
        type->kind == TPEG_FLAG || first->number != second->number)
        return;
    const tpeg_table *table = tpeg_table_of(second);
    for (int64_t other = second->number - 1; other <= second->number + 1; other += 2) {
        if (other > 0 && other >= type->min && other <= type->max &&
            (!table || table->words[(uint8_t)other])) {
            content_set_code(draft, second, other);
            return;
        }
    }
}

static bool is_inherited(const tpeg_type *type, const tpeg_field *field)
{
    return type->parent && tpeg_find_field(type->parent, field->name);
}

/* NULL where the pair is no more than one of its attributes alone. */
static const char *rule_of_pair(const tpeg_type *type, const tpeg_field *first,
                                const tpeg_field *second)
{
    if (is_inherited(type, first) && !is_inherited(type, second))
        return "ubcr.inheritance";
    if (!is_optional(first) || !is_optional(second))
        return NULL;
    return first->type->kind == TPEG_FLAG || second->type->kind == TPEG_FLAG
               ? "ubcr.selector"
               : "ubcr.attributes.order";
}

static void add_pair(case_draft *draft, const model_place *place, const tpeg_field *first,
                     const tpeg_field *second)
{
    const char *rule = rule_of_pair(place->type, first, second);
    if (!rule || !is_judged(place, first) || !is_judged(place, second) || is_cancel_flag(first) ||
        is_cancel_flag(second))
        return;
    begin(draft, place, rule, second, arena_format(&draft->all->arena, "after-%s", first->name));
    draft_says(draft, "%s with %s and then %s, and nothing else that is optional",
               place->type->name, first->name, second->name);
    tpeg_node *record = stage_beside_least(draft, place, second);
    if (!tpeg_child(record, first))
        content_add(draft, record, first);
    if (tpeg_child(record, first) && tpeg_child(record, second))
        make_unlike(draft, tpeg_child(record, first), tpeg_child(record, second));
    share_cause(draft, place->type);
    framing_end(draft);
}

static void add_lists(case_draft *draft, const model_place *place, const tpeg_field *field)
{
    const tpeg_type *type = field->type;
    const tpeg_node *in_full = tpeg_child(place->full->expectation->focus, field);
    if (!in_full || type->prefix != TPEG_PREFIX_MULTIBYTE)
        return;
    if (type->min <= 1 && type->max >= 3) {
        begin(draft, place, "ubcr.list", field, "three-then-one");
        draft_says(draft, "%s with three items in %s, and with one in the next message",
                   place->type->name, field->name);
        tpeg_node *list = tpeg_child(place_stage_full(draft, place), field);
        refill(draft, list, 3);
        fill_if_empty(draft, list->child->next->next);
        draft->expect.focus = list;
        refill(draft, content_add_alone(draft, add_successor(draft, place), field), 1);
        framing_end(draft);
    }
    if (type->min == 0 && in_full->next) {
        begin(draft, place, "ubcr.list", field, "empty-before-more");
        draft_says(draft, "%s with a count of 0 for %s, and all that can follow it",
                   place->type->name, field->name);
        tpeg_node *list = tpeg_child(place_stage_full(draft, place), field);
        refill(draft, list, 0);
        draft->expect.focus = list->next;
        framing_end(draft);
    }
}

/* With no header, only its own selector says where an item ends. */
static void add_uneven_items(case_draft *draft, const model_place *place)
{
    const tpeg_type *list = place->parent->type;
    if (list->kind != TPEG_LIST || list->max < 3 || list->min > 3 || place->full == place->least)
        return;
    begin(draft, place, "ubcr.structure", NULL, "uneven-items");
    draft_says(draft, "Three of %s in a list, of which only the second has optional attributes",
               place->type->name);
    tpeg_node *items = place_stage_full(draft, place)->parent;
    refill(draft, items, 3);
    content_attributes(draft, items->child->next, place->basis, false);
    draft->expect.focus = items->child->next;
    framing_end(draft);
}

/* The component grows, so the structure goes on where its lengthComp says and nowhere else. */
static void add_embedded(case_draft *draft, const application_map *map, const model_place *place,
                         const tpeg_field *field)
{
    const model_place *inner = place_of(map, field->type);
    if (!inner || inner->full == inner->least || inner->field == field)
        return;
    begin(draft, place, "ubcr.structure.component", field, "with-its-options");
    draft_says(draft, "%s whose %s has its optional attributes", place->type->name, field->name);
    content_attributes(draft, place_stage_field(draft, place, field), place->basis, false);
    share_cause(draft, field->type);
    framing_end(draft);
}

static tpeg_node *text_among_attributes(const tpeg_node *record)
{
    for (const tpeg_node *child = tpeg_first(record); child && !tpeg_is_sub_component(child);
         child = child->next)
        if (content_text(child))
            return content_text(child);
    return NULL;
}

static void add_long_attributes(case_draft *draft, const model_place *place)
{
    if (!text_among_attributes(place->full->expectation->focus))
        return;
    begin(draft, place, "ubcr.component.header", NULL, "long-attributes");
    draft_says(draft, "%s whose lengthAttr takes two bytes, then another in the next message",
               place->type->name);
    content_resize(draft, text_among_attributes(place_stage_full(draft, place)), LONG_TEXT);
    add_successor(draft, place);
    draft->expect.cause = "ssf.component.long";
    framing_end(draft);
}

/* Where a class and its holder both have a kind of sub-component, only lengthComp tells whose. */
static void add_two_levels(case_draft *draft, const model_place *place, const tpeg_field *role)
{
    const tpeg_type *holder = place->parent->type;
    for (size_t i = holder->attribute_count; i < holder->field_count; i++) {
        const tpeg_field *outer = &holder->fields[i];
        if (outer->type != role->type || !outer->repeats || !is_judged(place, outer))
            continue;
        begin(draft, place, "ubcr.aggregation", role, "at-two-levels");
        draft_says(draft, "%s with one %s, in a holder that has two of its own", place->type->name,
                   role->type->name);
        tpeg_node *inner = place_stage_field(draft, place, role);
        fill_if_empty(draft, inner);
        for (int count = 0; count < 2; count++)
            content_attributes(draft, content_add(draft, inner->parent->parent, outer),
                               place->basis, false);
        framing_end(draft);
        return;
    }
}

static void add_field(case_draft *draft, const application_map *map, const model_place *place,
                      const tpeg_field *field)
{
    bool is_late_bit = field->presence == TPEG_SELECTED && field->bit == BITS_IN_BYTE;
    /* Few selectors have a second byte, so its first bit is sent even where it is less sure. */
    if (is_optional(field) && (is_judged(place, field) || (is_late_bit && field->name[0] != '_')))
        add_then_absent(draft, place, field);
    if (!is_judged(place, field))
        return;
    if (is_cancel_flag(field))
        add_then_cancellation(draft, place, field);
    else if (field->type->kind == TPEG_LIST)
        add_lists(draft, place, field);
    else if (field->presence == TPEG_CHILD && place->parent)
        add_two_levels(draft, place, field);
    else if (place->type->kind == TPEG_STRUCTURE && has_standard_header(field->type))
        add_embedded(draft, map, place, field);
}

/* PKI has the same forms, but from clauses of its own. A guessed layout would show no rule. */
static bool follows_the_rules(const model_place *place)
{
    const tpeg_model *application = place->application;
    if ((application->built_in && strcmp(application->name, "pki") == 0) ||
        (place->basis == TPEG_INFERRED && application->basis != TPEG_INFERRED) ||
        place->least == (place_holder(place) ? place_holder(place)->least : NULL) ||
        !place->least->expectation->focus ||
        tpeg_type_of(place->least->expectation->focus) != place->type)
        return false;
    for (; place; place = place->parent)
        if (place->type->selector == TPEG_BITSWITCH ||
            ((!place->parent || place->type->kind == TPEG_COMPONENT) &&
             !has_standard_header(place->type)))
            return false;
    return true;
}

static void add_conversion(case_draft *draft, application_map *map, model_place *place)
{
    const tpeg_type *type = place->type;
    if (!follows_the_rules(place))
        return;
    for (size_t i = 0; i < type->field_count; i++)
        add_field(draft, map, place, &type->fields[i]);
    for (size_t i = 1; i < type->attribute_count; i++)
        add_pair(draft, place, &type->fields[i - 1], &type->fields[i]);
    if (type->kind == TPEG_STRUCTURE)
        add_uneven_items(draft, place);
    else
        add_long_attributes(draft, place);
}

void family_conversion(case_draft *draft)
{
    each_record(draft, add_conversion);
}
