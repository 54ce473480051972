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

static uint8_t next_id(const tpeg_reader *reader)
{
    return (uint8_t)tpeg__peek(reader);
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
    if (next_id(reader) != type->id || type->is_abstract)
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

static const tpeg_field *next_role(const tpeg_type *type, const tpeg_reader *reader)
{
    if (type->child_prefix == TPEG_PREFIX_NONE)
        return &type->fields[type->attribute_count];
    uint8_t index = type->role_by_id[next_id(reader)];
    return index ? &type->fields[index - 1] : NULL;
}

bool tpeg__decode_choice(decoding *state, tpeg_node *node, tpeg_reader *reader)
{
    const tpeg_type *type = tpeg_type_of(node);
    const tpeg_field *role = next_role(type, reader);
    if (!role)
        return skip_unknown(state, node, type->child_prefix, reader);
    node_tail tail = tpeg__tail_of(node);
    tpeg_node *chosen = tpeg__push(state, &tail, role, reader->at);
    return chosen && tpeg__decode_value(state, chosen, reader);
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
    size_t mark = tpeg__diagnostic_mark(state);
    tpeg_node *node = tpeg__push(state, tail, role ? role : &tpeg_unknown, start);
    if (!node)
        return false;
    bool decoded = false;
    if (!role)
        decoded = skip_unknown(state, node, type->child_prefix, reader);
    else if (role->type->kind == TPEG_COMPONENT)
        decoded = tpeg__decode_component(state, node, reader);
    else
        decoded = tpeg__decode_value(state, node, reader);
    if (state->abandoned)
        return false;
    if (decoded && !role->repeats && tally->seen & role->mask)
        decoded = tpeg__fault(state, TPEG_D_SURPLUS_COMPONENT, role, start);
    tally->seen |= role ? role->mask : 0;
    if (!decoded) {
        node->field = state->fault.code == TPEG_D_UNKNOWN_COMPONENT ? &tpeg_unknown : &tpeg_damaged;
        state->fault.field = state->fault.field == &tpeg_unknown ? NULL : state->fault.field;
        tpeg__keep_raw(state, node, reader->at, mark);
    } else if (role->ordered && role->mask < tally->latest) {
        tpeg__report(state, TPEG_D_ORDER, node, role);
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
    tpeg_node *miscount = tpeg__push(state, tail, &tpeg_miscount, start);
    if (!miscount)
        return false;
    miscount->number = declared;
    miscount->size = count;
    if (!rest.failed)
        tpeg__report(state, TPEG_D_COUNT, miscount, NULL);
    return true;
}
