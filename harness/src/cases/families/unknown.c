#include "cases/families/unknown.h"

enum { LOW_ID = 100, HIGH_ID = 200 };

tpeg_prefix unknown_header_in(const tpeg_type *parent)
{
    if (has_standard_header(parent))
        return TPEG_PREFIX_MULTIBYTE;
    return parent->has_children ? parent->child_prefix : TPEG_PREFIX_NONE;
}

uint8_t unknown_id(const case_draft *draft, bool is_high)
{
    bool taken[UINT8_MAX + 1] = {0};
    for (size_t i = 0; i < draft->map->count; i++)
        if (draft->map->places[i]->type->kind == TPEG_COMPONENT)
            taken[draft->map->places[i]->type->id] = true;
    uint8_t id = is_high ? HIGH_ID : LOW_ID;
    for (int tries = 0; taken[id] && tries < UINT8_MAX; tries++)
        id++;
    return id;
}

static tpeg_reader keep(case_draft *draft, const uint8_t *bytes, size_t size)
{
    return tpeg_reader_of(must(tpeg_arena_copy(draft->arena, bytes, size)), size);
}

tpeg_reader unknown_bytes(case_draft *draft, tpeg_prefix header, unknown_content content)
{
    tpeg_writer *out = &draft->scratch;
    size_t attributes = tpeg_left(&content.attributes), children = tpeg_left(&content.children);
    size_t length = attributes + children;
    out->size = 0;
    tpeg_write_uint(out, content.id, 1);
    if (header == TPEG_PREFIX_MULTIBYTE) {
        length += tpeg_multibyte_size((int64_t)attributes, false);
        tpeg_write_multibyte(out, (int64_t)length, false, 0);
        tpeg_write_multibyte(out, (int64_t)attributes, false, 0);
    } else {
        tpeg_write_uint(out, (uint32_t)length, header == TPEG_PREFIX_U8 ? 1 : 2);
    }
    tpeg_write_bytes(out, content.attributes.at, attributes);
    tpeg_write_bytes(out, content.children.at, children);
    return keep(draft, out->bytes, out->size);
}

tpeg_node *unknown_insert(case_draft *draft, tpeg_node *parent, tpeg_node *after,
                          unknown_content content)
{
    tpeg_reader bytes = unknown_bytes(draft, unknown_header_in(tpeg_type_of(parent)), content);
    tpeg_node *node = must(tpeg_node_new(draft->arena, &tpeg_unknown));
    node->bytes = bytes.at;
    node->size = (uint32_t)tpeg_left(&bytes);
    tpeg_insert(parent, after, node);
    return node;
}

tpeg_reader unknown_hide(case_draft *draft, tpeg_node *node)
{
    tpeg_node *parent = node->parent;
    tpeg_reader bytes = draft_encode(draft, node, NULL);
    tpeg_detach(node);
    node->parent = parent;
    return keep(draft, bytes.at, tpeg_left(&bytes));
}
