/* Attributes, lists and structures: the walk of a model over bytes. Most of the decoder's time is
 * spent here, so numbers and plain structures are decoded without a detour. */
#include "decode.h"

enum { MAX_RECORDS = 4 * TPEG_MAX_NESTING, SELECTOR_BYTES = 9 };

static bool decode_plain_structure(decoding *state, tpeg_node *node, const tpeg_type *type,
                                   tpeg_reader *reader);

static bool is_bounded(const tpeg_type *type)
{
    return type->kind == TPEG_COMPONENT || type->kind == TPEG_CHOICE || type->has_length;
}

/* A value with a length of its own contains its damage. */
static bool decode_contained(decoding *state, tpeg_node *node, tpeg_reader *reader)
{
    size_t mark = tpeg__diagnostic_mark(state);
    if (tpeg__decode_value(state, node, reader))
        return true;
    if (!is_bounded(tpeg_type_of(node)) || reader->failed || state->abandoned)
        return false;
    tpeg__keep_raw(state, node, reader->at, mark);
    return true;
}

TPEGI_INLINE bool decode_attribute(decoding *state, node_tail *tail, const tpeg_field *field,
                                   tpeg_reader *reader)
{
    tpeg_node *node = tpeg__push(state, tail, field, reader->at);
    if (!node)
        return false;
    uint32_t byte = tpeg__peek(reader);
    if (tpeg__is_lone(field, byte)) {
        node->number = byte;
        reader->at++;
        return true;
    }
    const tpeg_type *type = field->type;
    if (type->kind <= TPEG_MULTIBYTE)
        return tpeg__decode_number(state, node, type, reader);
    if (tpeg__is_plain(type))
        return decode_plain_structure(state, node, type, reader);
    return decode_contained(state, node, reader);
}

static bool decode_list(decoding *state, tpeg_node *node, tpeg_reader *reader)
{
    const tpeg_type *type = tpeg_type_of(node);
    const uint8_t *start = reader->at;
    uint32_t count = tpeg__read_prefix(reader, type->prefix, &node->width);
    if (reader->failed || count > tpeg_left(reader)) /* no item is empty */
        return tpeg__fault(state, TPEG_D_ATTRIBUTE, node->field, start);
    node_tail tail = tpeg__tail_of(node);
    uint32_t done = 0;
    for (; type->prefix == TPEG_PREFIX_NONE ? tpeg_left(reader) > 0 : done < count; done++)
        if (!decode_attribute(state, &tail, type->item, reader))
            return false;
    if (done < type->min || done > type->max)
        tpeg__report(state, TPEG_D_RANGE, node, node->field);
    return true;
}

/* Any selector: a long one, a missing one, or one with spare bits. */
static bool decode_any_selector(decoding *state, node_tail *tail, tpeg_reader *reader,
                                uint64_t *bits)
{
    const tpeg_type *type = tpeg_type_of(tail->parent);
    tpeg_reader start = *reader;
    if (tpeg_left(reader) == 0 && is_bounded(type)) {
        /* A sender of an earlier version knows no optional attribute, and so sends no selector. */
        if (!type->selector_optional)
            tpeg__report(state, TPEG_D_NO_SELECTOR, tail->parent, NULL);
        return tpeg__push_rest(state, tail, &tpeg_spare, reader) != NULL;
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
        return tpeg__fault(state, TPEG_D_ATTRIBUTE, NULL, start.at);
    spare |= (*bits & ~type->selector_mask) != 0;
    if (!spare && (size == 1 || byte != 0))
        return true;
    tpeg_reader selector = tpeg_read_part(&start, size);
    tpeg_node *kept = tpeg__push_rest(state, tail, &tpeg_spare, &selector);
    if (kept && spare)
        tpeg__report(state, TPEG_D_SPARE_BITS, kept, NULL);
    return kept != NULL;
}

/* Gives the selector's data bits in the layout of a field's mask. */
TPEGI_INLINE bool decode_selector(decoding *state, node_tail *tail, const tpeg_type *type,
                                  tpeg_reader *reader, uint64_t *bits)
{
    uint32_t byte = tpeg__peek(reader);
    if (byte >= TPEG_CONTINUES || (byte & ~type->selector_mask)) {
        /* Copies, so that the caller's own can stay in registers. */
        node_tail end = *tail;
        uint64_t found = 0;
        bool decoded = decode_any_selector(state, &end, reader, &found);
        *tail = end;
        *bits = found;
        return decoded;
    }
    *bits = byte;
    reader->at++;
    return true;
}

static void check_needs(decoding *state, const tpeg_node *node, uint64_t bits)
{
    for (const tpeg_node *child = node->child; child; child = child->next)
        if (child->field->needs && !(bits & child->field->needs->mask))
            tpeg__report(state, TPEG_D_NEEDS, child, child->field);
}

static bool skip_zero(tpeg_reader *reader, size_t size)
{
    tpeg_reader ahead = *reader;
    if (tpeg_read_uint(&ahead, size) != 0 || ahead.failed)
        return false;
    *reader = ahead;
    return true;
}

TPEGI_INLINE bool decode_unselected(decoding *state, node_tail *tail, const tpeg_field *field,
                                    tpeg_reader *reader)
{
    return (field->presence == TPEG_NONZERO && skip_zero(reader, field->type->size)) ||
           decode_attribute(state, tail, field, reader);
}

/* A selector, and the attributes after it, of which `field` is the first. */
TPEGI_INLINE bool decode_selection(decoding *state, node_tail *tail, const tpeg_type *type,
                                   const tpeg_field *field, tpeg_reader *reader)
{
    uint64_t bits = 0;
    if (!decode_selector(state, tail, type, reader, &bits))
        return false;
    const tpeg_field *optional = &type->fields[type->optional_from];
    for (uint64_t due = bits & type->selector_mask; due != 0 || field < optional; field++) {
        if (due & field->mask) {
            due ^= field->mask;
            if (!decode_attribute(state, tail, field, reader))
                return false;
        } else if (field->presence != TPEG_SELECTED &&
                   !decode_unselected(state, tail, field, reader)) {
            return false;
        }
    }
    if (type->has_needs && bits)
        check_needs(state, tail->parent, bits);
    return true;
}

/* A run of attributes that passes the selector goes on to the last attribute. */
TPEGI_INLINE bool decode_attributes(decoding *state, node_tail *tail, const tpeg_type *type,
                                    tpeg_reader *reader, size_t from, size_t to)
{
    bool selects = type->selector != TPEG_NO_SELECTOR && type->selector_at < to;
    size_t end = selects ? type->selector_at : to;
    const tpeg_field *field = &type->fields[from];
    for (size_t left = end - from; left > 0; left--, field++)
        if (!decode_unselected(state, tail, field, reader))
            return false;
    return !selects || decode_selection(state, tail, type, field, reader);
}

static bool decode_some_attributes(decoding *state, node_tail *tail, tpeg_reader *reader,
                                   size_t from, size_t to)
{
    return decode_attributes(state, tail, tpeg_type_of(tail->parent), reader, from, to);
}

static bool keep_extra(decoding *state, node_tail *tail, tpeg_reader *reader)
{
    if (tpeg_left(reader) == 0)
        return true;
    tpeg_node *extra = tpeg__push_rest(state, tail, &tpeg_extra, reader);
    if (extra)
        tpeg__report(state, TPEG_D_EXTRA_ATTRIBUTES, extra, NULL);
    return extra != NULL;
}

bool tpeg__decode_attribute_block(decoding *state, node_tail *tail, tpeg_reader *block)
{
    const tpeg_type *type = tpeg_type_of(tail->parent);
    node_tail end = *tail;
    bool decoded = decode_attributes(state, &end, type, block, 0, type->attribute_count);
    tail->link = end.link;
    if (!decoded)
        return false;
    return tpeg_left(block) == 0 || keep_extra(state, tail, block);
}

bool tpeg__decode_body(decoding *state, node_tail *tail, tpeg_reader *body, size_t from)
{
    const tpeg_type *type = tpeg_type_of(tail->parent);
    if (!decode_some_attributes(state, tail, body, from, type->attribute_count))
        return false;
    if (type->has_children)
        return tpeg__decode_children(state, tail, body, type->counts_children);
    return !is_bounded(type) || keep_extra(state, tail, body);
}

TPEGI_INLINE bool enter_structure(decoding *state, const tpeg_node *node, tpeg_reader *reader)
{
    if (state->records++ < MAX_RECORDS)
        return true;
    tpeg__fault(state, TPEG_D_NESTING_LIMIT, node->field, reader->at);
    tpeg_reader_fail(reader);
    return false;
}

TPEGI_INLINE bool leave_structure(decoding *state, const tpeg_node *node, bool decoded)
{
    state->records--;
    if (decoded && !node->child && tpeg_type_of(node)->nonempty)
        tpeg__report(state, TPEG_D_EMPTY, node, node->field);
    return decoded;
}

/* One that has nothing but attributes. */
static bool decode_plain_structure(decoding *state, tpeg_node *node, const tpeg_type *type,
                                   tpeg_reader *reader)
{
    node_tail tail = tpeg__tail_of(node);
    bool decoded = enter_structure(state, node, reader) &&
                   decode_attributes(state, &tail, type, reader, 0, type->attribute_count);
    return leave_structure(state, node, decoded);
}

static bool decode_structure_content(decoding *state, tpeg_node *node, tpeg_reader *reader)
{
    const tpeg_type *type = tpeg_type_of(node);
    node_tail tail = tpeg__tail_of(node);
    if (!type->has_length)
        return tpeg__decode_body(state, &tail, reader, 0);
    if (!decode_some_attributes(state, &tail, reader, 0, type->length_at)) {
        tpeg_reader_fail(reader); /* its end is unknown */
        return false;
    }
    const uint8_t *at = reader->at;
    tpeg_reader body = tpeg_read_part(reader, tpeg_read_uint(reader, 2));
    if (reader->failed)
        return tpeg__fault(state, TPEG_D_LENGTH, node->field, at);
    return tpeg__decode_body(state, &tail, &body, type->length_at);
}

bool tpeg__decode_value(decoding *state, tpeg_node *node, tpeg_reader *reader)
{
    tpeg_kind kind = tpeg_type_of(node)->kind;
    bool decoded = false;
    if (kind == TPEG_COMPONENT)
        return tpeg__decode_component(state, node, reader);
    if (kind == TPEG_LIST) {
        decoded = decode_list(state, node, reader);
    } else if (kind == TPEG_CHOICE) {
        decoded = tpeg__decode_choice(state, node, reader);
    } else if (kind == TPEG_STRUCTURE) {
        decoded =
            enter_structure(state, node, reader) && decode_structure_content(state, node, reader);
        decoded = leave_structure(state, node, decoded);
    } else {
        return tpeg__decode_leaf(state, node, reader);
    }
    tpeg__set_extent(state, node, reader->at);
    return decoded;
}
