/* What a later version of a standard may send, and a decoder has to skip: 18234-2 6.3.3. */
#include "state.h"

enum { MOST_BYTES = 200 };

static bool takes_component(const tpeg_node *node)
{
    const tpeg_type *type = tpeg_type_of(node);
    if (node->raw || type->kind == TPEG_CHOICE)
        return false;
    return type->child_prefix != TPEG_PREFIX_NONE && type->role_by_id &&
           (type->has_children || type->prefix == TPEG_PREFIX_MULTIBYTE);
}

static void write_length(tpeg_writer *out, tpeg_prefix prefix, size_t length)
{
    if (prefix == TPEG_PREFIX_MULTIBYTE)
        tpeg_write_multibyte(out, (int64_t)length, false, 0);
    else
        tpeg_write_uint(out, (uint32_t)length, prefix == TPEG_PREFIX_U8 ? 1 : 2);
}

bool tpegm_add_unknown_component(tpeg_mutator *state)
{
    tpeg_node *parent = tpegm_pick(state, state->focus, takes_component);
    if (!parent)
        return false;
    const tpeg_type *type = tpeg_type_of(parent);
    uint8_t id = (uint8_t)tpegm_below(state, tpegm_one_in(state, 2) ? 32 : 256);
    if (type->role_by_id[id])
        return false;
    size_t size = tpegm_some_size(state, MOST_BYTES);
    bool has_attribute_length = type->child_prefix == TPEG_PREFIX_MULTIBYTE;
    size_t header = has_attribute_length ? tpeg_multibyte_size((int64_t)size, false) : 0;
    tpeg_writer *bytes = tpegm_scratch(state);
    tpeg_write_uint(bytes, id, 1);
    write_length(bytes, type->child_prefix, header + size);
    if (has_attribute_length)
        write_length(bytes, TPEG_PREFIX_MULTIBYTE, size);
    tpegm_write_noise(state, bytes, size);

    tpeg_node *node = tpeg_node_new(&state->arena, &tpeg_unknown), *after = NULL;
    if (!tpegm_take_scratch(state, node))
        return false;
    size_t seen = 1;
    for (tpeg_node *child = parent->child; child; child = child->next)
        if (tpeg_is_sub_component(child) && tpegm_one_in(state, ++seen))
            after = child;
    tpeg_insert(parent, after, node);
    return true;
}

/* Whether the last attribute may run to the end of its block, and so take in what is added. */
static bool ends_openly(const tpeg_type *type)
{
    for (int depth = 0; depth < TPEG_MAX_NESTING && type->attribute_count > 0; depth++) {
        type = type->fields[type->attribute_count - 1].type;
        if (type->kind == TPEG_LIST || type->kind == TPEG_BYTES || type->kind == TPEG_STRING)
            return type->prefix == TPEG_PREFIX_NONE;
        if (type->kind != TPEG_STRUCTURE || type->has_length)
            return false;
        if (type->has_children)
            return true;
    }
    return false;
}

static bool has_attribute_block(const tpeg_node *node)
{
    const tpeg_type *type = tpeg_type_of(node);
    return !node->raw && type->kind == TPEG_COMPONENT &&
           (type->prefix == TPEG_PREFIX_MULTIBYTE || !type->has_children) && !ends_openly(type);
}

static tpeg_node *detail_of(tpeg_mutator *state, tpeg_node *node, const tpeg_field *detail)
{
    tpeg_node *found = tpeg_child(node, detail);
    return found ? found : tpeg_add(&state->arena, node, detail);
}

static bool extend_attributes(tpeg_mutator *state, tpeg_node *node)
{
    tpegm_write_noise(state, tpegm_scratch(state), 1 + tpegm_some_size(state, MOST_BYTES));
    return tpegm_take_scratch(state, detail_of(state, node, &tpeg_extra));
}

bool tpegm_add_unknown_attributes(tpeg_mutator *state)
{
    tpeg_node *node = tpegm_pick(state, state->focus, has_attribute_block);
    return node && extend_attributes(state, node);
}

static bool has_selector(const tpeg_node *node)
{
    return !node->raw && tpeg_type_of(node)->selector != TPEG_NO_SELECTOR;
}

/* The encoder takes the known bits from the attributes, and only the others from these bytes. */
bool tpegm_set_spare_bit(tpeg_mutator *state)
{
    tpeg_node *node = tpegm_pick(state, state->focus, has_selector);
    if (!node)
        return false;
    bool can_grow = tpeg_type_of(node)->selector == TPEG_BIT_ARRAY;
    tpeg_writer *bytes = tpegm_scratch(state);
    tpeg_write_room(bytes, 0, can_grow ? tpegm_some_size(state, 40) : 0);
    tpeg_write_uint(bytes, (1U << tpegm_below(state, 9)) & 0xFF, 1);
    if (!tpegm_take_scratch(state, detail_of(state, node, &tpeg_spare)))
        return false;
    return !has_attribute_block(node) || tpegm_one_in(state, 2) || extend_attributes(state, node);
}
