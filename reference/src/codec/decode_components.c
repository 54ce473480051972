/* Components, their headers and their sub-components. */
#include "decode.h"

/* Steps over a component's id and length, and gives its data. */
TPEGI_INLINE bool enter_component(decoding *state, tpeg_node *node, tpeg_prefix prefix,
                                  tpeg_reader *reader, tpeg_reader *body)
{
    const uint8_t *start = reader->at;
    tpeg_read_uint(reader, 1);
    *body = tpeg_read_part(reader, tpeg__read_prefix(reader, prefix, &node->width));
    return !reader->failed || tpeg__fault(state, TPEG_D_LENGTH, node->field, start);
}

static bool skip_unknown(decoding *state, tpeg_node *node, tpeg_prefix prefix, tpeg_reader *reader)
{
    const uint8_t *start = reader->at;
    tpeg_reader body;
    return enter_component(state, node, prefix, reader, &body) &&
           tpeg__fault(state, TPEG_D_UNKNOWN_COMPONENT, NULL, start);
}

static bool decode_component(decoding *state, tpeg_node *node, tpeg_reader *reader)
{
    const tpeg_type *type = tpeg_type_of(node);
    if ((uint8_t)tpeg__peek(reader) != type->id || type->is_abstract)
        return skip_unknown(state, node, type->prefix, reader);
    tpeg_reader body;
    if (!enter_component(state, node, type->prefix, reader, &body))
        return false;
    if (state->components > TPEG_MAX_NESTING)
        return tpeg__fault(state, TPEG_D_NESTING_LIMIT, node->field, body.at);
    node_tail tail = tpeg__tail_of(node);
    if (type->prefix != TPEG_PREFIX_MULTIBYTE)
        return tpeg__decode_body(state, &tail, &body, 0);
    const uint8_t *at = body.at;
    tpeg_reader attributes =
        tpeg_read_part(&body, tpeg__read_prefix(&body, type->prefix, &node->attr_width));
    if (body.failed)
        return tpeg__fault(state, TPEG_D_LENGTH, node->field, at);
    if (!tpeg__decode_attribute_block(state, &tail, &attributes))
        return false;
    return (tpeg_left(&body) == 0 && !type->required_roles) ||
           tpeg__decode_children(state, &tail, &body, false);
}

bool tpeg__decode_component(decoding *state, tpeg_node *node, tpeg_reader *reader)
{
    state->components++;
    bool decoded = decode_component(state, node, reader);
    state->components--;
    tpeg__set_extent(state, node, reader->at);
    return decoded;
}

bool tpeg__decode_choice(decoding *state, tpeg_node *node, tpeg_reader *reader)
{
    const tpeg_type *type = tpeg_type_of(node);
    const tpeg_field *role = tpeg__next_role(type, reader);
    if (!role)
        return skip_unknown(state, node, type->child_prefix, reader);
    node_tail tail = tpeg__tail_of(node);
    tpeg_node *chosen = tpeg__push(state, &tail, role, reader->at);
    return chosen && tpeg__decode_value(state, chosen, reader);
}

/* A flawless part of a message may stay as its bytes, if the caller asked for that. */
static bool skim_part(decoding *state, tpeg_node *node, tpeg_reader *reader)
{
    if (!tpeg__skims(state->skimmer, node->field) || state->components != 1 || state->records > 0)
        return false;
    const uint8_t *start = reader->at;
    if (!tpeg__skim(state->skimmer, node->field, reader))
        return false;
    node->bytes = start;
    node->raw = true;
    tpeg__set_extent(state, node, reader->at);
    return true;
}

static bool decode_child(decoding *state, node_tail *tail, tpeg_reader *reader, role_tally *tally)
{
    const tpeg_type *type = tpeg_type_of(tail->parent);
    const tpeg_field *role = tpeg__next_role(type, reader);
    const uint8_t *start = reader->at;
    size_t mark = tpeg__diagnostic_mark(state);
    tpeg_node *node = tpeg__push(state, tail, role ? role : &tpeg_unknown, start);
    if (!node)
        return false;
    bool decoded = false;
    if (!role)
        decoded = skip_unknown(state, node, type->child_prefix, reader);
    else if (role->type->kind == TPEG_COMPONENT)
        decoded = skim_part(state, node, reader) || tpeg__decode_component(state, node, reader);
    else
        decoded = tpeg__decode_value(state, node, reader);
    if (state->abandoned)
        return false;
    if (decoded && tpeg__is_surplus(tally, role))
        decoded = tpeg__fault(state, TPEG_D_SURPLUS_COMPONENT, role, start);
    tally->seen |= role ? role->mask : 0;
    if (!decoded) {
        node->field = state->fault.code == TPEG_D_UNKNOWN_COMPONENT ? &tpeg_unknown : &tpeg_damaged;
        state->fault.field = state->fault.field == &tpeg_unknown ? NULL : state->fault.field;
        tpeg__keep_raw(state, node, reader->at, mark);
    } else if (!tpeg__keeps_order(tally, role)) {
        tpeg__report(state, TPEG_D_ORDER, node, role);
    }
    return true;
}

static void report_missing(decoding *state, const tpeg_node *node, uint64_t missing)
{
    const tpeg_type *type = tpeg_type_of(node);
    for (size_t i = type->attribute_count; i < type->field_count; i++) {
        if (missing & type->fields[i].mask)
            tpeg__report(state, TPEG_D_MISSING_COMPONENT, node, &type->fields[i]);
        missing &= ~type->fields[i].mask;
    }
}

bool tpeg__decode_children(decoding *state, node_tail *tail, tpeg_reader *reader, bool counted)
{
    const uint8_t *start = reader->at;
    uint32_t declared = counted ? tpeg_read_uint(reader, 1) : 0;
    if (reader->failed)
        return tpeg__fault(state, TPEG_D_ATTRIBUTE, NULL, start);
    tpeg_reader rest = {reader->at, reader->end, false};
    reader->at = reader->end;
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
    tpeg_node *miscount = tpeg__push(state, tail, &tpeg_miscount, start);
    if (!miscount)
        return false;
    miscount->number = declared;
    miscount->size = count;
    if (!rest.failed)
        tpeg__report(state, TPEG_D_COUNT, miscount, NULL);
    return true;
}
