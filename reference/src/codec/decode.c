/* Lists, structures and components: the walk of a model over bytes. */
#include "decode.h"

enum { MAX_RECORDS = 4 * TPEG_MAX_NESTING, SELECTOR_BYTES = 9 };

static bool is_bounded(const tpeg_type *type)
{
    return type->kind == TPEG_COMPONENT || type->kind == TPEG_CHOICE || type->has_length;
}

/* Decodes an attribute. One with a length of its own contains its damage. */
static bool decode_attribute(decoding *state, node_tail *tail, const tpeg_field *field,
                             tpeg_reader *reader)
{
    tpeg_node *node = tpegi_push(state, tail, field, reader->at);
    if (!node)
        return false;
    if (!tpeg_holds_nodes(field->type))
        return tpegi_decode_leaf(state, node, reader);
    size_t mark = tpegi_diagnostic_mark(state);
    if (tpegi_decode_value(state, node, reader))
        return true;
    if (!is_bounded(field->type) || reader->failed || state->abandoned)
        return false;
    tpegi_keep_raw(state, node, reader->at, mark);
    return true;
}

static bool decode_list(decoding *state, tpeg_node *node, tpeg_reader *reader)
{
    const tpeg_type *type = tpeg_type_of(node);
    const uint8_t *start = reader->at;
    uint32_t count = tpegi_read_prefix(reader, type->prefix, &node->width);
    if (reader->failed || count > tpeg_left(reader)) /* no item is empty */
        return tpegi_fault(state, TPEG_D_ATTRIBUTE, node->field, start);
    node_tail tail = tpegi_tail_of(node);
    uint32_t done = 0;
    for (; type->prefix == TPEG_PREFIX_NONE ? tpeg_left(reader) > 0 : done < count; done++)
        if (!decode_attribute(state, &tail, type->item, reader))
            return false;
    if (done < type->min || done > type->max)
        tpegi_report(state, TPEG_D_RANGE, node, node->field);
    return true;
}

/* Gives the selector's data bits in the layout of a field's mask. */
static bool decode_selector(decoding *state, node_tail *tail, tpeg_reader *reader, uint64_t *bits)
{
    const tpeg_type *type = tpeg_type_of(tail->parent);
    tpeg_reader start = *reader;
    if (tpeg_left(reader) == 0 && is_bounded(type)) {
        /* A sender of an earlier version knows no optional attribute, and so sends no selector. */
        if (!type->selector_optional)
            tpegi_report(state, TPEG_D_NO_SELECTOR, tail->parent, NULL);
        return tpegi_push_rest(state, tail, &tpeg_spare, reader) != NULL;
    }
    uint32_t byte = tpeg_read_uint(reader, 1);
    bool is_array = type->selector == TPEG_BIT_ARRAY;
    bool spare = false;
    size_t size = 1;
    *bits = is_array ? byte & 0x7F : byte;
    for (; is_array && byte & TPEG_CONTINUES; size++) {
        byte = tpeg_read_uint(reader, 1);
        if (size < SELECTOR_BYTES)
            *bits |= (uint64_t)(byte & 0x7F) << 7 * size;
        else
            spare |= (byte & 0x7F) != 0;
    }
    if (reader->failed)
        return tpegi_fault(state, TPEG_D_ATTRIBUTE, NULL, start.at);
    spare |= (*bits & ~type->selector_mask) != 0;
    if (!spare && (size == 1 || byte != 0))
        return true;
    tpeg_reader selector = tpeg_read_part(&start, size);
    tpeg_node *kept = tpegi_push_rest(state, tail, &tpeg_spare, &selector);
    if (kept && spare)
        tpegi_report(state, TPEG_D_SPARE_BITS, kept, NULL);
    return kept != NULL;
}

static void check_needs(decoding *state, const tpeg_node *node, uint64_t bits)
{
    for (const tpeg_node *child = node->child; child; child = child->next)
        if (child->field->needs && !(bits & child->field->needs->mask))
            tpegi_report(state, TPEG_D_NEEDS, child, child->field);
}

static bool skip_zero(tpeg_reader *reader, size_t size)
{
    tpeg_reader ahead = *reader;
    if (tpeg_read_uint(&ahead, size) != 0 || ahead.failed)
        return false;
    *reader = ahead;
    return true;
}

static bool decode_attributes(decoding *state, node_tail *tail, tpeg_reader *reader, size_t from,
                              size_t to)
{
    const tpeg_type *type = tpeg_type_of(tail->parent);
    uint64_t bits = 0;
    for (size_t i = from; i < to; i++) {
        const tpeg_field *field = &type->fields[i];
        if (i == type->selector_at && type->selector != TPEG_NO_SELECTOR &&
            !decode_selector(state, tail, reader, &bits))
            return false;
        if ((field->presence == TPEG_SELECTED && !(bits & field->mask)) ||
            (field->presence == TPEG_NONZERO && skip_zero(reader, field->type->size)))
            continue;
        if (!decode_attribute(state, tail, field, reader))
            return false;
    }
    if (type->has_needs && bits)
        check_needs(state, tail->parent, bits);
    return true;
}

static bool keep_extra(decoding *state, node_tail *tail, tpeg_reader *reader)
{
    if (tpeg_left(reader) == 0)
        return true;
    tpeg_node *extra = tpegi_push_rest(state, tail, &tpeg_extra, reader);
    if (extra)
        tpegi_report(state, TPEG_D_EXTRA_ATTRIBUTES, extra, NULL);
    return extra != NULL;
}

/* The attributes from `from` on, and then the sub-components, with nothing to part them. */
static bool decode_body(decoding *state, node_tail *tail, tpeg_reader *body, size_t from)
{
    const tpeg_type *type = tpeg_type_of(tail->parent);
    if (!decode_attributes(state, tail, body, from, type->attribute_count))
        return false;
    if (type->has_children)
        return tpegi_decode_children(state, tail, body, type->counts_children);
    return !is_bounded(type) || keep_extra(state, tail, body);
}

static bool decode_structure(decoding *state, tpeg_node *node, tpeg_reader *reader)
{
    const tpeg_type *type = tpeg_type_of(node);
    node_tail tail = tpegi_tail_of(node);
    tpeg_reader body;
    if (type->has_length) {
        if (!decode_attributes(state, &tail, reader, 0, type->length_at)) {
            tpeg_reader_fail(reader); /* its end is unknown */
            return false;
        }
        const uint8_t *at = reader->at;
        body = tpeg_read_part(reader, tpeg_read_uint(reader, 2));
        if (reader->failed)
            return tpegi_fault(state, TPEG_D_LENGTH, node->field, at);
    }
    if (!decode_body(state, &tail, type->has_length ? &body : reader, type->length_at))
        return false;
    if (type->nonempty && !node->child)
        tpegi_report(state, TPEG_D_EMPTY, node, node->field);
    return true;
}

/* Steps over a component's id and length, and gives its data. */
static bool enter_component(decoding *state, tpeg_node *node, tpeg_prefix prefix,
                            tpeg_reader *reader, tpeg_reader *body)
{
    const uint8_t *start = reader->at;
    tpeg_read_uint(reader, 1);
    *body = tpeg_read_part(reader, tpegi_read_prefix(reader, prefix, &node->width));
    return !reader->failed || tpegi_fault(state, TPEG_D_LENGTH, node->field, start);
}

static uint8_t next_id(tpeg_reader reader)
{
    return (uint8_t)tpeg_read_uint(&reader, 1);
}

static bool skip_unknown(decoding *state, tpeg_node *node, tpeg_prefix prefix, tpeg_reader *reader)
{
    const uint8_t *start = reader->at;
    tpeg_reader body;
    return enter_component(state, node, prefix, reader, &body) &&
           tpegi_fault(state, TPEG_D_UNKNOWN_COMPONENT, NULL, start);
}

static bool decode_component(decoding *state, tpeg_node *node, tpeg_reader *reader)
{
    const tpeg_type *type = tpeg_type_of(node);
    if (next_id(*reader) != type->id || type->is_abstract)
        return skip_unknown(state, node, type->prefix, reader);
    tpeg_reader body;
    if (!enter_component(state, node, type->prefix, reader, &body))
        return false;
    if (state->components > TPEG_MAX_NESTING)
        return tpegi_fault(state, TPEG_D_NESTING_LIMIT, node->field, body.at);
    node_tail tail = tpegi_tail_of(node);
    if (type->prefix != TPEG_PREFIX_MULTIBYTE)
        return decode_body(state, &tail, &body, 0);
    const uint8_t *at = body.at;
    tpeg_reader attributes =
        tpeg_read_part(&body, tpegi_read_prefix(&body, type->prefix, &node->attr_width));
    if (body.failed)
        return tpegi_fault(state, TPEG_D_LENGTH, node->field, at);
    return decode_attributes(state, &tail, &attributes, 0, type->attribute_count) &&
           keep_extra(state, &tail, &attributes) &&
           tpegi_decode_children(state, &tail, &body, false);
}

static const tpeg_field *next_role(const tpeg_type *type, const tpeg_reader *reader)
{
    if (type->child_prefix == TPEG_PREFIX_NONE)
        return &type->fields[type->attribute_count];
    uint8_t index = type->role_by_id[next_id(*reader)];
    return index ? &type->fields[index - 1] : NULL;
}

static bool decode_choice(decoding *state, tpeg_node *node, tpeg_reader *reader)
{
    const tpeg_type *type = tpeg_type_of(node);
    const tpeg_field *role = next_role(type, reader);
    if (!role)
        return skip_unknown(state, node, type->child_prefix, reader);
    node_tail tail = tpegi_tail_of(node);
    tpeg_node *chosen = tpegi_push(state, &tail, role, reader->at);
    return chosen && tpegi_decode_value(state, chosen, reader);
}

bool tpegi_decode_value(decoding *state, tpeg_node *node, tpeg_reader *reader)
{
    tpeg_kind kind = tpeg_type_of(node)->kind;
    bool decoded = false;
    if (kind == TPEG_COMPONENT) {
        state->components++;
        decoded = decode_component(state, node, reader);
        state->components--;
    } else if (kind == TPEG_STRUCTURE && state->records < MAX_RECORDS) {
        state->records++;
        decoded = decode_structure(state, node, reader);
        state->records--;
    } else if (kind == TPEG_STRUCTURE) {
        tpegi_fault(state, TPEG_D_NESTING_LIMIT, node->field, reader->at);
        tpeg_reader_fail(reader);
    } else if (kind == TPEG_LIST) {
        decoded = decode_list(state, node, reader);
    } else if (kind == TPEG_CHOICE) {
        decoded = decode_choice(state, node, reader);
    } else {
        return tpegi_decode_leaf(state, node, reader);
    }
    tpegi_set_extent(state, node, reader->at);
    return decoded;
}

/* The roles met so far among one node's children. */
typedef struct {
    uint64_t seen;
    uint64_t latest; /* the mask of the last ordered one; all ones after an unordered one */
} role_tally;

static bool decode_child(decoding *state, node_tail *tail, tpeg_reader *reader, role_tally *tally)
{
    const tpeg_type *type = tpeg_type_of(tail->parent);
    const tpeg_field *role = next_role(type, reader);
    const uint8_t *start = reader->at;
    size_t mark = tpegi_diagnostic_mark(state);
    tpeg_node *node = tpegi_push(state, tail, role ? role : &tpeg_unknown, start);
    if (!node)
        return false;
    bool decoded = role ? tpegi_decode_value(state, node, reader)
                        : skip_unknown(state, node, type->child_prefix, reader);
    if (state->abandoned)
        return false;
    if (decoded && !role->repeats && tally->seen & role->mask)
        decoded = tpegi_fault(state, TPEG_D_SURPLUS_COMPONENT, role, start);
    tally->seen |= role ? role->mask : 0;
    if (!decoded) {
        node->field = state->fault.code == TPEG_D_UNKNOWN_COMPONENT ? &tpeg_unknown : &tpeg_damaged;
        state->fault.field = state->fault.field == &tpeg_unknown ? NULL : state->fault.field;
        tpegi_keep_raw(state, node, reader->at, mark);
    } else if (role->ordered && role->mask < tally->latest) {
        tpegi_report(state, TPEG_D_ORDER, node, role);
    } else {
        tally->latest = role->ordered ? role->mask : UINT64_MAX;
    }
    return true;
}

static void report_missing(decoding *state, const tpeg_node *node, uint64_t missing)
{
    const tpeg_type *type = tpeg_type_of(node);
    for (size_t i = type->attribute_count; i < type->field_count; i++) {
        if (missing & type->fields[i].mask)
            tpegi_report(state, TPEG_D_MISSING_COMPONENT, node, &type->fields[i]);
        missing &= ~type->fields[i].mask;
    }
}

bool tpegi_decode_children(decoding *state, node_tail *tail, tpeg_reader *reader, bool counted)
{
    const uint8_t *start = reader->at;
    uint32_t declared = counted ? tpeg_read_uint(reader, 1) : 0;
    if (reader->failed)
        return tpegi_fault(state, TPEG_D_ATTRIBUTE, NULL, start);
    tpeg_reader rest = tpeg_read_part(reader, tpeg_left(reader));
    role_tally tally = {0};
    uint32_t count = 0;
    for (; tpeg_left(&rest) > 0; count++)
        if (!decode_child(state, tail, &rest, &tally))
            return false;
    /* After a broken length, nothing can be said of what is missing. */
    uint64_t missing = tpeg_type_of(tail->parent)->required_roles & ~tally.seen;
    if (missing && !rest.failed)
        report_missing(state, tail->parent, missing);
    if (!counted || count == declared)
        return true;
    tpeg_node *miscount = tpegi_push(state, tail, &tpeg_miscount, start);
    if (!miscount)
        return false;
    miscount->number = declared;
    miscount->size = count;
    if (!rest.failed)
        tpegi_report(state, TPEG_D_COUNT, miscount, NULL);
    return true;
}
