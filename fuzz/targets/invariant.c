#include "invariant.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void invariant_broken(const char *statement, const char *file, int line)
{
    fprintf(stderr, "%s:%d: broken invariant: %s\n", file, line, statement);
    abort();
}

bool same_bytes(const tpeg_writer *written, const uint8_t *bytes, size_t size)
{
    return written->size == size && (size == 0 || memcmp(written->bytes, bytes, size) == 0);
}

static bool lies_within(const tpeg_node *node, const uint8_t *bytes, size_t size)
{
    uintptr_t offset = (uintptr_t)node->bytes - (uintptr_t)bytes;
    return node->size == 0 || (offset <= size && node->size <= size - offset);
}

void check_tree(const tpeg_node *root, const uint8_t *bytes, size_t size)
{
    const tpeg_type *type = tpeg_type_of(root);
    feedback_field(root->field);
    if (root->raw || (!tpeg_holds_number(type) && !tpeg_holds_nodes(type))) {
        INVARIANT(!bytes || lies_within(root, bytes, size), "a node's bytes lie in the input");
        return;
    }
    for (const tpeg_node *child = tpeg_first(root); child; child = child->next) {
        INVARIANT(child->parent == root, "a child knows its parent");
        check_tree(child, bytes, size);
    }
}

void check_diagnostics(const tpeg_diagnostics *list, const tpeg_node *root)
{
    for (size_t i = 0; i < list->count; i++) {
        const tpeg_node *top = list->items[i].node;
        while (top && top->parent)
            top = top->parent;
        INVARIANT(list->items[i].code < TPEG_D_CODES, "a diagnostic has a known code");
        INVARIANT(top == root, "a diagnostic points into the tree");
        feedback_diagnostic(&list->items[i]);
    }
}

void check_encoding(const tpeg_node *root, const uint8_t *bytes, size_t size)
{
    static tpeg_writer encoded;
    encoded.size = 0;
    INVARIANT(tpeg_encode(root, &encoded, NULL, NULL) == TPEG_OK, "a decoded tree encodes");
    INVARIANT(same_bytes(&encoded, bytes, size), "encode(decode(x)) is x");
}

tpeg_node *check_value(tpeg_arena *arena, const tpeg_type *type, const uint8_t *bytes, size_t size)
{
    static tpeg_diagnostics diagnostics;
    tpeg_reader reader = tpeg_reader_of(bytes, size);
    tpeg_node *value = NULL;
    diagnostics.count = 0;
    tpeg_status status = tpeg_decode(arena, type->value, &reader, &value, &diagnostics);
    INVARIANT((status == TPEG_OK) == (value != NULL), "there is a value just on success");
    if (!value)
        return NULL;
    check_tree(value, bytes, size);
    check_diagnostics(&diagnostics, value);
    check_encoding(value, bytes, size - tpeg_left(&reader));
    return value;
}
