/* The walk of a tree that writes its values, and derives selectors, counts and lengths. */
#include <inttypes.h>

#include "encode.h"

static void encode_number(encoding *state, const tpeg_node *node)
{
    const tpeg_type *type = tpeg_type_of(node);
    int64_t min = 0;
    int64_t max = 0;
    tpeg_type_capacity(type, &min, &max);
    if (node->field->presence == TPEG_NONZERO)
        min = 1;
    if (node->number < min || node->number > max) {
        tpeg__refuse(state, node,
                     "%" PRId64 " does not fit %s, which holds %" PRId64 " to %" PRId64,
                     node->number + type->bias, type->name, min + type->bias, max + type->bias);
        return;
    }
    size_t start = state->out->size;
    if (type->kind == TPEG_MULTIBYTE)
        tpeg_write_multibyte(state->out, node->number, type->is_signed, node->width);
    else
        tpeg_write_uint(state->out, (uint32_t)node->number, type->size);
    tpeg__span(state, start, TPEG_SPAN_VALUE, node);
}

static void encode_bytes(encoding *state, const tpeg_node *node)
{
    tpeg_prefix prefix = node->raw ? TPEG_PREFIX_NONE : tpeg_type_of(node)->prefix;
    pending_length length = {0};
    if (prefix != TPEG_PREFIX_NONE)
        length = tpeg__open_length(state, prefix, TPEG_SPAN_LENGTH, node);
    size_t start = state->out->size;
    tpeg_write_bytes(state->out, node->bytes, node->size);
    bool is_raw = node->raw || node->field->presence == TPEG_DETAIL;
    tpeg__span(state, start, is_raw ? TPEG_SPAN_RAW : TPEG_SPAN_VALUE, node);
    if (prefix != TPEG_PREFIX_NONE)
        tpeg__close_length(state, length, node->width);
}

static void encode_count(encoding *state, const tpeg_node *node, tpeg_prefix prefix, size_t count)
{
    size_t size = prefix == TPEG_PREFIX_U8 ? 1 : 2;
    size_t start = state->out->size;
    if (prefix == TPEG_PREFIX_MULTIBYTE)
        tpeg_write_multibyte(state->out, (int64_t)count, false, node->width);
    else if (prefix != TPEG_PREFIX_NONE && count >> 8 * size)
        tpeg__refuse(state, node, "%zu entries do not fit a count of %zu bits", count, 8 * size);
    else if (prefix != TPEG_PREFIX_NONE)
        tpeg_write_uint(state->out, (uint32_t)count, size);
    tpeg__span(state, start, TPEG_SPAN_COUNT, node);
}

static void encode_list(encoding *state, const tpeg_node *node)
{
    size_t count = 0;
    for (const tpeg_node *item = node->child; item; item = item->next)
        count++;
    encode_count(state, node, tpeg_type_of(node)->prefix, count);
    for (const tpeg_node *item = node->child; item; item = item->next)
        tpeg__encode_node(state, item);
}

static uint64_t selector_bits(const tpeg_node *node)
{
    uint64_t bits = 0;
    for (const tpeg_node *child = node->child; child; child = child->next) {
        bool is_false = tpeg_type_of(child)->kind == TPEG_FLAG && child->number == 0;
        if (child->field->presence == TPEG_SELECTED && !is_false)
            bits |= child->field->mask;
    }
    return bits;
}

/* Whether a selector with no bit set would be the last byte of its block. */
static bool may_omit_selector(const tpeg_node *node)
{
    const tpeg_type *type = tpeg_type_of(node);
    return (type->kind == TPEG_COMPONENT || type->has_length) && !tpeg_child(node, &tpeg_extra);
}

static void encode_selector(encoding *state, const tpeg_node *node)
{
    const tpeg_type *type = tpeg_type_of(node);
    const tpeg_node *kept = tpeg_child(node, &tpeg_spare);
    uint64_t bits = selector_bits(node);
    if (kept && kept->size == 0 && bits == 0 && may_omit_selector(node))
        return;
    tpeg_reader spare = kept ? tpeg_reader_of(kept->bytes, kept->size) : tpeg_reader_of(NULL, 0);
    uint64_t known = type->selector_mask;
    size_t start = state->out->size;
    for (bool more = true; more; bits >>= 7, known >>= 7) {
        uint32_t byte = (uint32_t)(((tpeg_read_uint(&spare, 1) & ~known) | bits) & 0xFF);
        more = type->selector == TPEG_BIT_ARRAY && (bits >> 7 || tpeg_left(&spare) > 0);
        if (type->selector == TPEG_BIT_ARRAY)
            byte = (byte & 0x7F) | (more ? TPEG_CONTINUES : 0);
        tpeg_write_uint(state->out, byte, 1);
    }
    tpeg__span(state, start, TPEG_SPAN_SELECTOR, node);
}

void tpeg__encode_required(encoding *state, const tpeg_node *node, const tpeg_field *field)
{
    const tpeg_node *child = tpeg_child(node, field);
    if (child)
        tpeg__encode_node(state, child);
    else
        tpeg__refuse(state, node, "%s is missing", field->name);
}

static void encode_attributes(encoding *state, const tpeg_node *node, size_t from, size_t to)
{
    const tpeg_type *type = tpeg_type_of(node);
    for (size_t i = from; i < to; i++) {
        const tpeg_field *field = &type->fields[i];
        if (i == type->selector_at && type->selector != TPEG_NO_SELECTOR)
            encode_selector(state, node);
        if (field->presence == TPEG_ALWAYS || tpeg_child(node, field))
            tpeg__encode_required(state, node, field);
        else if (field->presence == TPEG_NONZERO)
            tpeg__put(state, 0, field->type->size, TPEG_SPAN_ABSENT, node);
    }
}

static void encode_children(encoding *state, const tpeg_node *node)
{
    if (tpeg_type_of(node)->counts_children) {
        size_t count = 0;
        for (const tpeg_node *child = node->child; child; child = child->next)
            count += tpeg_is_sub_component(child);
        const tpeg_node *sent = tpeg_child(node, &tpeg_miscount);
        encode_count(state, node, TPEG_PREFIX_U8,
                     sent && sent->size == count ? (size_t)sent->number : count);
    }
    for (const tpeg_node *child = node->child; child; child = child->next)
        if (tpeg_is_sub_component(child))
            tpeg__encode_node(state, child);
}

static void encode_last_attributes(encoding *state, const tpeg_node *node, size_t from)
{
    encode_attributes(state, node, from, tpeg_type_of(node)->attribute_count);
    const tpeg_node *extra = tpeg_child(node, &tpeg_extra);
    if (extra)
        tpeg__encode_node(state, extra);
}

void tpeg__encode_body(encoding *state, const tpeg_node *node, size_t from)
{
    encode_last_attributes(state, node, from);
    encode_children(state, node);
}

static void encode_structure(encoding *state, const tpeg_node *node)
{
    const tpeg_type *type = tpeg_type_of(node);
    if (!type->has_length) {
        tpeg__encode_body(state, node, 0);
        return;
    }
    encode_attributes(state, node, 0, type->length_at);
    pending_length length = tpeg__open_length(state, TPEG_PREFIX_U16, TPEG_SPAN_LENGTH, node);
    tpeg__encode_body(state, node, type->length_at);
    tpeg__close_length(state, length, 0);
}

static void encode_component(encoding *state, const tpeg_node *node)
{
    const tpeg_type *type = tpeg_type_of(node);
    if (type->is_abstract)
        tpeg__refuse(state, node, "%s is abstract", type->name);
    tpeg__put(state, type->id, 1, TPEG_SPAN_ID, node);
    pending_length length = tpeg__open_length(state, type->prefix, TPEG_SPAN_LENGTH, node);
    if (type->prefix == TPEG_PREFIX_MULTIBYTE) {
        pending_length block = tpeg__open_length(state, type->prefix, TPEG_SPAN_ATTR_LENGTH, node);
        encode_last_attributes(state, node, 0);
        tpeg__close_length(state, block, node->attr_width);
        encode_children(state, node);
    } else {
        tpeg__encode_body(state, node, 0);
    }
    tpeg__close_length(state, length, node->width);
}

void tpeg__encode_node(encoding *state, const tpeg_node *node)
{
    const tpeg_type *type = tpeg_type_of(node);
    if (!tpeg__encoding_ok(state))
        return;
    if (!node->raw && tpeg_holds_number(type))
        encode_number(state, node);
    else if (node->raw || !tpeg_holds_nodes(type))
        encode_bytes(state, node);
    else if (type->kind == TPEG_LIST || type->kind == TPEG_MULTIPLEX)
        encode_list(state, node);
    else if (type->kind == TPEG_STRUCTURE)
        encode_structure(state, node);
    else if (type->kind == TPEG_COMPONENT)
        encode_component(state, node);
    else if (type->kind != TPEG_CHOICE)
        tpeg__encode_framing(state, node);
    else if (node->child && !node->child->next)
        tpeg__encode_node(state, node->child);
    else
        tpeg__refuse(state, node, "exactly one kind of %s is needed", type->name);
}
