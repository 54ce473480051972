/* Whether two trees say the same, however each was encoded. */
#include <string.h>

#include <tpeg/tree.h>

static bool has_content(const tpeg_node *node)
{
    const tpeg_type *type = tpeg_type_of(node);
    if (node->field->name[0] == '_' || node->raw)
        return false;
    if (type->kind == TPEG_BOOLEANS) {
        tpeg_reader reader = tpeg_reader_of(node->bytes, node->size);
        return tpeg_read_multibyte(&reader, false) > 0;
    }
    return type->kind != TPEG_LIST || node->child;
}

/* The first node from here on that has content, and is in the role if one is given. */
static const tpeg_node *content_from(const tpeg_node *node, const tpeg_field *role)
{
    while (node && !((!role || node->field == role) && has_content(node)))
        node = node->next;
    return node;
}

static bool same_children(const tpeg_node *a, const tpeg_node *b, const tpeg_field *role)
{
    a = content_from(a->child, role);
    b = content_from(b->child, role);
    while (a && b && tpeg_same_content(a, b)) {
        a = content_from(a->next, role);
        b = content_from(b->next, role);
    }
    return !a && !b;
}

static bool same_booleans(const tpeg_node *a, const tpeg_node *b)
{
    bool bits_a[TPEG_MAX_BOOLEANS];
    bool bits_b[TPEG_MAX_BOOLEANS];
    size_t count = tpeg_get_booleans(a, bits_a);
    return count == tpeg_get_booleans(b, bits_b) && memcmp(bits_a, bits_b, count) == 0;
}

bool tpeg_same_content(const tpeg_node *a, const tpeg_node *b)
{
    if (!a || !b)
        return a == b;
    const tpeg_type *type = tpeg_type_of(a);
    if (type != tpeg_type_of(b) || a->raw != b->raw)
        return false;
    if (a->raw || type->kind == TPEG_STRING || type->kind == TPEG_BYTES)
        return a->size == b->size && (a->size == 0 || memcmp(a->bytes, b->bytes, a->size) == 0);
    if (tpeg_holds_number(type))
        return a->number == b->number;
    if (type->kind == TPEG_BOOLEANS)
        return same_booleans(a, b);
    if (type->kind == TPEG_LIST || type->kind == TPEG_MULTIPLEX)
        return same_children(a, b, NULL);
    for (size_t i = 0; i < type->field_count; i++)
        if (!same_children(a, b, &type->fields[i]))
            return false;
    return true;
}
