/* The path of a node within its tree. */
#include <stdio.h>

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
