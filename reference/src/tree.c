/* Finding, building and moving nodes. */
#include <string.h>

#include <tpeg/tree.h>

#include "model/primitives.h"

#define DETAIL(key, primitive)                                                                     \
    {                                                                                              \
        .name = (key), .type = &tpeg__primitives[primitive].type, .presence = TPEG_DETAIL          \
    }

const tpeg_field tpeg_unknown = DETAIL("_unknown", P_BYTES);
const tpeg_field tpeg_damaged = DETAIL("_damaged", P_BYTES);
const tpeg_field tpeg_extra = DETAIL("_extra", P_BYTES);
const tpeg_field tpeg_spare = DETAIL("_selector", P_BYTES);
const tpeg_field tpeg_miscount = DETAIL("_count", P_U8);

tpeg_node *tpeg_walk(const tpeg_node *root, const tpeg_node *node)
{
    if (tpeg_first(node))
        return node->child;
    while (node != root && !node->next)
        node = node->parent;
    return node == root ? NULL : node->next;
}

tpeg_node *tpeg_child(const tpeg_node *node, const tpeg_field *field)
{
    tpeg_node *child = tpeg_first(node);
    while (child && child->field != field)
        child = child->next;
    return child;
}

tpeg_node *tpeg_get(const tpeg_node *node, const char *name)
{
    tpeg_node *child = tpeg_first(node);
    while (child && strcmp(child->field->name, name) != 0)
        child = child->next;
    return child;
}

int64_t tpeg_get_number(const tpeg_node *node, const char *name, int64_t absent)
{
    const tpeg_node *child = tpeg_get(node, name);
    return child && tpeg_holds_number(tpeg_type_of(child)) && !child->raw ? child->number : absent;
}

const tpeg_node *tpeg_enclosing(const tpeg_node *node, tpeg_kind kind)
{
    while (node && tpeg_type_of(node)->kind != kind)
        node = node->parent;
    return node;
}

bool tpeg_is_sub_component(const tpeg_node *node)
{
    return node->field->presence == TPEG_CHILD || node->field == &tpeg_unknown ||
           node->field == &tpeg_damaged;
}

tpeg_node *tpeg_node_new(tpeg_arena *arena, const tpeg_field *field)
{
    tpeg_node *node = field ? tpeg_arena_alloc(arena, sizeof *node) : NULL;
    if (node)
        node->field = field;
    return node;
}

tpeg_node *tpeg_add(tpeg_arena *arena, tpeg_node *parent, const tpeg_field *field)
{
    tpeg_node *node = parent ? tpeg_node_new(arena, field) : NULL;
    if (node)
        tpeg_append(parent, node);
    return node;
}

tpeg_node *tpeg_add_number(tpeg_arena *arena, tpeg_node *parent, const tpeg_field *field,
                           int64_t number)
{
    tpeg_node *node = tpeg_add(arena, parent, field);
    if (node)
        node->number = number;
    return node;
}

tpeg_node *tpeg_set_bytes(tpeg_arena *arena, tpeg_node *node, const void *bytes, size_t size)
{
    const uint8_t *copy = node && size <= UINT32_MAX ? tpeg_arena_copy(arena, bytes, size) : NULL;
    if (!copy)
        return NULL;
    node->bytes = copy;
    node->size = (uint32_t)size;
    node->raw = tpeg_holds_number(tpeg_type_of(node)) || tpeg_holds_nodes(tpeg_type_of(node));
    return node;
}

tpeg_node *tpeg_add_bytes(tpeg_arena *arena, tpeg_node *parent, const tpeg_field *field,
                          const void *bytes, size_t size)
{
    return tpeg_set_bytes(arena, tpeg_add(arena, parent, field), bytes, size);
}

tpeg_node *tpeg_copy(tpeg_arena *arena, const tpeg_node *node)
{
    tpeg_node *copy = node ? tpeg_node_new(arena, node->field) : NULL;
    if (!copy)
        return NULL;
    *copy = *node;
    copy->parent = copy->next = NULL;
    if (!node->raw && tpeg_holds_number(tpeg_type_of(node)))
        return copy;
    if (node->raw || !tpeg_holds_nodes(tpeg_type_of(node))) {
        copy->bytes = tpeg_arena_copy(arena, node->bytes, node->size);
        return copy->bytes ? copy : NULL;
    }
    tpeg_node **link = &copy->child;
    for (const tpeg_node *child = node->child; child; child = child->next) {
        *link = tpeg_copy(arena, child);
        if (!*link)
            return NULL;
        (*link)->parent = copy;
        link = &(*link)->next;
    }
    return copy;
}

void tpeg_insert(tpeg_node *parent, tpeg_node *after, tpeg_node *node)
{
    tpeg_node **link = after ? &after->next : &parent->child;
    node->parent = parent;
    node->next = *link;
    *link = node;
}

void tpeg_append(tpeg_node *parent, tpeg_node *node)
{
    tpeg_node *last = parent->child;
    while (last && last->next)
        last = last->next;
    tpeg_insert(parent, last, node);
}

void tpeg_detach(tpeg_node *node)
{
    if (!node || !node->parent)
        return;
    tpeg_node **link = &node->parent->child;
    while (*link != node)
        link = &(*link)->next;
    *link = node->next;
    node->parent = node->next = NULL;
}
