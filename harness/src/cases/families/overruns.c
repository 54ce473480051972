/* Lies within a message, behind valid CRCs: each length and count, cuts, and deep nesting. */
#include <string.h>

#include "cases/damage.h"
#include "cases/families/families.h"
#include "cases/families/unknown.h"

enum { DEEP = 2000, FILLER = 0x81 };

typedef enum { ZERO, SHORT, LONG, HUGE, LIES } lie;

static const char *const lie_names[] = {"zero", "one-less", "one-more", "huge"};
static const char *const lie_words[] = {"zero", "one too small", "one too large", "far too large"};

typedef struct {
    tpeg_reader bytes; /* of a node alone */
    tpeg_span span;    /* within them; its size is 0 if there is none */
} found_span;

static found_span find_span(case_draft *draft, const tpeg_node *node, tpeg_span_role role)
{
    tpeg_spans spans = {0};
    found_span found = {draft_encode(draft, node, &spans), {0}};
    for (size_t i = 0; i < spans.count && !found.span.size; i++)
        if (spans.items[i].node == node && spans.items[i].role == role)
            found.span = spans.items[i];
    tpeg_spans_free(&spans);
    return found;
}

/* Sends a node with other bytes in one span, and with or without what follows that. */
static void splice(case_draft *draft, tpeg_node *node, found_span found, const tpeg_writer *with,
                   bool keeps_rest)
{
    tpeg_writer out = {0};
    tpeg_write_bytes(&out, tpeg_read_part(&found.bytes, found.span.offset).at, found.span.offset);
    tpeg_write_bytes(&out, with->bytes, with->size);
    tpeg_read_part(&found.bytes, found.span.size);
    if (keeps_rest)
        tpeg_write_bytes(&out, found.bytes.at, tpeg_left(&found.bytes));
    const char *what = found.span.role == TPEG_SPAN_VALUE         ? "a number that is too long"
                       : found.span.role == TPEG_SPAN_SELECTOR    ? "a selector that is too long"
                       : found.span.role == TPEG_SPAN_COUNT       ? "a count that is wrong"
                       : found.span.role == TPEG_SPAN_ATTR_LENGTH ? "a lengthAttr that is wrong"
                                                                  : "a length that is wrong";
    damage_note_within(draft, content_disguise(draft, node, out.bytes, out.size),
                       (case_damage){found.span.offset, with->size, what});
    tpeg_writer_free(&out);
}

static void falsify(case_draft *draft, tpeg_node *node, tpeg_span_role role, lie how)
{
    found_span found = find_span(draft, node, role);
    tpeg_reader field = tpeg_reader_of(found.bytes.at + found.span.offset, found.span.size);
    const tpeg_type *type = tpeg_type_of(node);
    bool is_multibyte = type->prefix == TPEG_PREFIX_MULTIBYTE && !type->counts_children;
    int64_t truth =
        is_multibyte ? tpeg_read_multibyte(&field, false) : tpeg_read_uint(&field, found.span.size);
    const int64_t values[] = {0, truth > 0 ? truth - 1 : 2, truth + 1, UINT32_MAX};
    tpeg_writer with = {0};
    if (is_multibyte)
        tpeg_write_multibyte(&with, values[how], false, 0);
    else
        tpeg_write_uint(&with, (uint32_t)values[how], found.span.size);
    splice(draft, node, found, &with, true);
    tpeg_writer_free(&with);
}

static tpeg_node *begin(case_draft *draft, const model_place *place, const char *requirement_id,
                        const tpeg_field *field, const char *name)
{
    place_begin(draft, place, requirement_id, "bounds", field, name);
    tpeg_node *node =
        field ? place_stage_field(draft, place, field) : place_stage_full(draft, place);
    char path[256];
    node = !field || node->field == field ? node : node->parent;
    tpeg_path(node, path, sizeof path);
    draft->expect.focus_path = arena_format(&draft->all->arena, "%s", path);
    return node;
}

/* Nothing follows the lie in its frame, so that a decoder which believes it leaves the data. */
static void end(case_draft *draft, const model_place *place, bool quick)
{
    draft->test.quick = quick && place->cost <= 2;
    draft->ends_bare = true;
    draft_fill(draft, 0, 2);
    draft_end(draft);
}

static void add_lies(case_draft *draft, const model_place *place, const tpeg_field *field,
                     tpeg_span_role role, const char *requirement_id, const char *what)
{
    for (lie how = ZERO; how < LIES; how++) {
        tpeg_node *node = begin(draft, place, requirement_id, field,
                                arena_format(&draft->all->arena, "%s-%s", what, lie_names[how]));
        if (role == TPEG_SPAN_LENGTH && tpeg_type_of(node)->kind == TPEG_LIST)
            node = node->child;
        falsify(draft, node, role, how);
        draft_says(draft, "%s whose %s%s%s is %s", place->type->name, what, field ? " of " : "",
                   field ? field->name : "", lie_words[how]);
        draft->test.for_exec = how == HUGE || (place_is_central(place) && how != SHORT);
        end(draft, place, how == HUGE && (!place->parent || field));
    }
}

/* The lengths around it agree with the cut, so only the attribute's own reading can fail. */
static void cut_at(case_draft *draft, tpeg_node *node)
{
    for (tpeg_node *part = node; part != item_around(node); part = part->parent) {
        for (tpeg_node *later = part->parent->child, *next = NULL; later; later = next) {
            next = later->next;
            if (later->field->presence != TPEG_CHILD && later->field->owner == part->field->owner &&
                later->field > part->field)
                content_disguise(draft, later, "", 0);
        }
        if (tpeg_type_of(part->parent)->kind == TPEG_LIST)
            part->next = NULL;
        if (tpeg_type_of(part->parent)->kind == TPEG_COMPONENT)
            break;
    }
    content_disguise(draft, node, "", 0);
    const tpeg_node *component = tpeg_enclosing(node->parent, TPEG_COMPONENT);
    component = component ? component : item_around(node);
    damage_note_node(draft, component,
                     has_standard_header(tpeg_type_of(component)) ? TPEG_SPAN_ATTR_LENGTH
                                                                  : TPEG_SPAN_LENGTH);
}

static void add_cut(case_draft *draft, const model_place *place, const tpeg_field *field)
{
    cut_at(draft, begin(draft, place, "ssf.bounds.attributes", field, "missing"));
    draft_says(draft, "%s whose attributes end where %s should begin", place->type->name,
               field->name);
    draft->test.for_exec = place_is_central(place);
    end(draft, place,
        field == place->type->fields && place->cost == 2 && !is_sni(place->application));
}

/* A quantity, for which no value means "not known". */
static bool can_be_invented(const model_place *place, const tpeg_field *field)
{
    tpeg_kind kind = field->type->kind;
    return (kind == TPEG_INTEGER || kind == TPEG_MULTIBYTE || kind == TPEG_FLOAT) &&
           !field->type->table && field->default_kind == TPEG_NO_DEFAULT &&
           field->presence == TPEG_SELECTED && has_standard_header(place->type) &&
           place_is_central(place);
}

/* The whole message comes first, and shows that the subject reports the attribute at all. */
static void add_invention(case_draft *draft, const model_place *place, const tpeg_field *field)
{
    place_begin(draft, place, "ssf.component.cut-attribute", "bounds", field, "not-invented");
    draft_says(draft, "%s with %s, then one whose attributes end where that should begin",
               place->type->name, field->name);
    const tpeg_node *whole = place_stage_field(draft, place, field), *located = draft->located;
    draft_expect(draft, draft->frame, ITEM_MUST);
    tpeg_node *cut = place_stage_field(draft, place, field);
    cut_at(draft, cut);
    draft->located = located;
    draft->expect.focus = whole;
    draft->expect.cut = cut;
    draft->expect.refusable = draft->expect.is_open = true;
    draft->test.for_exec = false;
    draft_end(draft);
}

static void add_endless(case_draft *draft, const model_place *place, const tpeg_field *field,
                        tpeg_span_role role)
{
    static const size_t sizes[] = {6, 200};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        const char *what = field                        ? field->name
                           : role == TPEG_SPAN_SELECTOR ? "selector"
                                                        : "lengthComp";
        tpeg_node *node = begin(draft, place, "typ.bounds.multibyte", field,
                                arena_format(&draft->all->arena, "%s-%s", field ? "number" : what,
                                             i ? "endless" : "too-long"));
        tpeg_writer with = {0};
        memset(must(tpeg_write_room(&with, 0, sizes[i])), i ? 0xFF : FILLER, sizes[i]);
        with.bytes[sizes[i] - 1] = i ? 0xFF : 0x01;
        splice(draft, node, find_span(draft, node, role), &with, i == 0);
        tpeg_writer_free(&with);
        draft_says(draft, "%s whose %s has %zu bytes%s", place->type->name, what, sizes[i],
                   i ? " and no last one" : "");
        end(draft, place, place->field->required && i == 1);
    }
}

static void add_out_of_range(case_draft *draft, const model_place *place, const tpeg_field *field)
{
    int64_t min = 0, max = 0;
    tpeg_type_capacity(field->type, &min, &max);
    if (field->type->kind != TPEG_FLOAT && (max == field->type->max || field->type->table))
        return;
    tpeg_node *node = begin(draft, place, "typ.bounds.range", field, "out-of-range");
    node->number = max;
    damage_note_node(draft, node, TPEG_SPAN_VALUE);
    draft->test.for_exec = place_is_central(place);
    draft_says(draft, "%s with all bits of %s set, which is no valid value", place->type->name,
               field->name);
    end(draft, place, false);
}

static void add_field_bounds(case_draft *draft, const model_place *place, const tpeg_field *field)
{
    const tpeg_type *type = field->type, *leaf = field_leaf(field);
    if (field->name[0] == '_' || type->kind == TPEG_FLAG || (type->kind == TPEG_LIST && !type->max))
        return;
    add_cut(draft, place, field);
    if (can_be_invented(place, field))
        add_invention(draft, place, field);
    if (type->kind == TPEG_LIST && type->prefix != TPEG_PREFIX_NONE)
        add_lies(draft, place, field, TPEG_SPAN_COUNT, "typ.bounds.list", "count");
    if ((leaf->kind == TPEG_STRING || leaf->kind == TPEG_BYTES) && leaf->prefix != TPEG_PREFIX_NONE)
        add_lies(draft, place, field, TPEG_SPAN_LENGTH, "typ.bounds.string", "length");
    if (type->kind == TPEG_MULTIBYTE && place->cost <= 2)
        add_endless(draft, place, field, TPEG_SPAN_VALUE);
    if (tpeg_holds_number(type))
        add_out_of_range(draft, place, field);
}

static void add_misplaced(case_draft *draft, const model_place *place)
{
    tpeg_node *record = begin(draft, place, "ssf.bounds.structure", NULL, "twice");
    tpeg_insert(record->parent, record, must(tpeg_copy(draft->arena, record)));
    damage_note_node(draft, record->next, TPEG_SPAN_ID);
    draft->test.for_exec = place_is_central(place);
    draft_says(draft, "%s twice where one may stand", place->type->name);
    end(draft, place, false);

    if (!place->field->required)
        return;
    tpeg_detach(begin(draft, place, "ssf.bounds.structure", NULL, "left-out"));
    draft_says(draft, "No %s where one is mandatory", place->type->name);
    end(draft, place, true);
}

/* A component of the place's own id within itself, or an unknown one, each the next one's only
 * child. */
static void add_nesting(case_draft *draft, const model_place *place, bool is_known)
{
    tpeg_node *record = begin(draft, place, "ssf.bounds.nesting", NULL,
                              is_known ? "nested-in-itself" : "nested-unknown");
    tpeg_writer nest = {0}, header = {0};
    for (int depth = 0; depth < DEEP; depth++) {
        header.size = 0;
        tpeg_write_uint(&header, is_known ? place->type->id : unknown_id(draft, true), 1);
        tpeg_write_multibyte(&header, (int64_t)nest.size + 1, false, 0);
        tpeg_write_uint(&header, 0, 1);
        memcpy(must(tpeg_write_room(&nest, 0, header.size)), header.bytes, header.size);
    }
    damage_note_node(
        draft, must(tpeg_add_bytes(draft->arena, record, &tpeg_unknown, nest.bytes, nest.size)),
        TPEG_SPAN_RAW);
    tpeg_writer_free(&nest);
    tpeg_writer_free(&header);
    draft_says(draft, "%s that holds %d components, each within the last", place->type->name, DEEP);
    end(draft, place, !place->parent);
}

static void add_bounds(case_draft *draft, application_map *map, model_place *place)
{
    const tpeg_type *type = place->type;
    bool is_standard = has_standard_header(type);
    (void)map;
    if (type->kind == TPEG_COMPONENT || type->has_length)
        add_lies(draft, place, NULL, TPEG_SPAN_LENGTH, "ssf.bounds.component", "length");
    if (is_standard)
        add_lies(draft, place, NULL, TPEG_SPAN_ATTR_LENGTH, "ssf.bounds.component", "lengthAttr");
    if (type->counts_children)
        add_lies(draft, place, NULL, TPEG_SPAN_COUNT, "ssf.bounds.count", "count");
    if (is_standard && place->cost <= 2)
        add_endless(draft, place, NULL, TPEG_SPAN_LENGTH);
    if (type->selector == TPEG_BIT_ARRAY && place->cost <= 3)
        add_endless(draft, place, NULL, TPEG_SPAN_SELECTOR);
    if (place->field->presence == TPEG_CHILD && !place->field->repeats &&
        (!place->parent || place->parent->type->kind != TPEG_CHOICE))
        add_misplaced(draft, place);
    if (is_standard && !place->parent)
        add_nesting(draft, place, false);
    if (is_standard && (!place->parent || (type->role_by_id && type->role_by_id[type->id])))
        add_nesting(draft, place, true);
    for (size_t i = 0; i < type->attribute_count; i++)
        add_field_bounds(draft, place, &type->fields[i]);
}

void family_overruns(case_draft *draft)
{
    each_record(draft, add_bounds);
}
