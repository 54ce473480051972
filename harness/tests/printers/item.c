#include "item.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void *or_exit(void *memory)
{
    if (!memory) {
        fputs("printer: out of memory\n", stderr);
        exit(2);
    }
    return memory;
}

static void read_text(item_maker *maker, item *it)
{
    const tpeg_node *node = it->node;
    uint8_t table = tpeg_enclosing(node, TPEG_COMPONENT_FRAME)->character_table;
    tpeg_writer utf8 = {0};
    if (tpeg_text_decode(&maker->text, table, node->bytes, node->size, &utf8, NULL) != TPEG_OK)
        fprintf(stderr, "printer: cannot convert text of character table %u\n", table);
    it->kind = ITEM_TEXT;
    it->size = utf8.size;
    it->bytes = or_exit(
        tpeg_arena_copy(&maker->arena, utf8.size ? utf8.bytes : (const uint8_t *)"", utf8.size));
    tpeg_writer_free(&utf8);
}

static void read_leaf(item_maker *maker, item *it)
{
    const tpeg_node *node = it->node;
    if (it->type->kind == TPEG_STRING) {
        read_text(maker, it);
    } else if (it->type->kind == TPEG_FLOAT) {
        uint32_t bits = (uint32_t)node->number;
        float value;
        memcpy(&value, &bits, sizeof value);
        it->kind = ITEM_REAL;
        it->real = value;
    } else if (tpeg_holds_number(it->type)) {
        it->kind = it->type->kind == TPEG_FLAG ? ITEM_FLAG : ITEM_NUMBER;
        it->number = node->number + it->type->bias;
    } else {
        it->kind = it->name[0] == '_' ? ITEM_UNREAD : ITEM_BYTES;
        it->bytes = node->bytes;
        it->size = node->size;
    }
}

static bool is_delivered(const item_maker *maker, const tpeg_node *node)
{
    const tpeg_field *field = node->field;
    if (field == &tpeg_unknown || field == &tpeg_extra)
        return maker->keeps_unread;
    return !node->raw && field->name[0] != '_' && field != &tpeg_opaque_frame &&
           field != &tpeg_frame_fields[TPEG_F_DATA];
}

/* Returns the link after the last item that it added. */
static item **add_children(item_maker *maker, item *group, const tpeg_node *holder, item **link)
{
    for (const tpeg_node *node = tpeg_first(holder); node; node = node->next) {
        tpeg_kind kind = tpeg_type_of(node)->kind;
        if (!is_delivered(maker, node))
            continue;
        if (kind == TPEG_LIST || kind == TPEG_MULTIPLEX) {
            link = add_children(maker, group, node, link);
            continue;
        }
        item *it = item_from(maker, node);
        it->parent = group;
        if (holder != group->node) {
            it->field = holder->field;
            it->name = holder->field->name;
            it->repeats = true;
        }
        *link = it;
        link = &it->next;
    }
    return link;
}

item *item_from(item_maker *maker, const tpeg_node *node)
{
    item *it = or_exit(tpeg_arena_alloc(&maker->arena, sizeof *it));
    *it = (item){.name = node->field->name,
                 .field = node->field,
                 .type = tpeg_type_of(node),
                 .node = node,
                 .repeats = node->field->repeats};
    if (tpeg_holds_nodes(it->type))
        add_children(maker, it, node, &it->child);
    else
        read_leaf(maker, it);
    return it;
}

item *item_walk(const item *root, const item *at)
{
    if (at->child)
        return at->child;
    for (; at != root; at = at->parent)
        if (at->next)
            return at->next;
    return NULL;
}

bool item_named(const item *it, const char *name)
{
    return strcmp(it->name, name) == 0;
}

item *item_child(const item *group, const char *name)
{
    item *it = group ? group->child : NULL;
    while (it && !item_named(it, name))
        it = it->next;
    return it;
}

item *item_find(const item *root, const char *name)
{
    item *it = root ? root->child : NULL;
    while (it && (it->kind == ITEM_GROUP || !item_named(it, name)))
        it = item_walk(root, it);
    return it;
}

bool item_is_message(const item *it)
{
    const tpeg_node *holder = it->node->parent;
    return it->kind == ITEM_GROUP && holder && tpeg_type_of(holder)->kind == TPEG_COMPONENT_FRAME;
}

bool item_is_quantity(const item *it)
{
    return it->kind == ITEM_NUMBER && !it->type->table && it->type->display == TPEG_SHOW_NUMBER;
}

const item *item_message_id(const item *message)
{
    for (const item *it = message->child; it; it = it->next)
        if (tpeg_type_is(it->type, "mmc", "MMCTemplate"))
            return item_child(it, "messageID");
    return item_child(message, "messageID");
}

const char *item_class(const item *group)
{
    const tpeg_type *type = group->type;
    return type->kind == TPEG_COMPONENT_FRAME ? type->model->name : type->name;
}
