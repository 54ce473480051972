/* What a node means: its path, its word, its Booleans, and whether two have the same content. */
#include <stdio.h>
#include <string.h>

#include <tpeg/tree.h>

static size_t put_path(const tpeg_node *node, char *text, size_t size)
{
    if (!node->parent)
        return 0;
    size_t used = put_path(node->parent, text, size);
    tpeg_kind holder = tpeg_type_of(node->parent)->kind;
    bool is_item = holder == TPEG_LIST || holder == TPEG_MULTIPLEX;
    if (!is_item && used < size)
        used +=
            (size_t)snprintf(text + used, size - used, "%s%s", used ? "." : "", node->field->name);
    bool repeats =
        node->field->repeats || node->field == &tpeg_unknown || node->field == &tpeg_damaged;
    if ((is_item || repeats) && used < size) {
        size_t index = 0;
        for (const tpeg_node *other = node->parent->child; other && other != node;
             other = other->next)
            index += is_item || other->field == node->field;
        used += (size_t)snprintf(text + used, size - used, "[%zu]", index);
    }
    return used;
}

void tpeg_path(const tpeg_node *node, char *text, size_t size)
{
    if (size == 0)
        return;
    text[0] = '\0';
    put_path(node, text, size);
}

const tpeg_table *tpeg_table_of(const tpeg_node *node)
{
    const tpeg_table *table = tpeg_type_of(node)->table;
    if (!table || !table->subs)
        return table;
    const tpeg_node *chooser = tpeg_child(node->parent, node->field->by);
    return chooser ? table->subs[chooser->number & 0xFF] : NULL;
}

const char *tpeg_word(const tpeg_node *node)
{
    const tpeg_table *table = tpeg_table_of(node);
    if (!table)
        return NULL;
    const char *word = table->words[node->number & 0xFF];
    return word ? word : table->fallback;
}

size_t tpeg_get_booleans(const tpeg_node *node, bool *bits)
{
    tpeg_reader reader = tpeg_reader_of(node->bytes, node->size);
    size_t count = (size_t)tpeg_read_multibyte(&reader, false);
    count = count < TPEG_MAX_BOOLEANS ? count : TPEG_MAX_BOOLEANS;
    for (size_t i = 0; i < count; i++)
        bits[i] = tpeg_bit_array_get(reader.at, tpeg_left(&reader), i);
    return count;
}

tpeg_node *tpeg_set_booleans(tpeg_arena *arena, tpeg_node *node, const bool *bits, size_t count)
{
    if (!node)
        return NULL;
    tpeg_writer out = {.allocator = arena->allocator};
    tpeg_write_multibyte(&out, (int64_t)count, false, 0);
    if (count > 0 || !tpeg_type_of(node)->omits_empty)
        tpeg_write_bit_array(&out, bits, count);
    node = out.status == TPEG_OK ? tpeg_set_bytes(arena, node, out.bytes, out.size) : NULL;
    tpeg_writer_free(&out);
    return node;
}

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
