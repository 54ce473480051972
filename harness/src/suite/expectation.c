#include "suite/expectation.h"

tpeg_node *message_management(const tpeg_node *message)
{
    for (tpeg_node *child = tpeg_first(message); child; child = child->next)
        if (!child->raw && tpeg_type_of(child)->kind == TPEG_COMPONENT &&
            tpeg_type_is(tpeg_type_of(child), "mmc", "MMCTemplate"))
            return child;
    return NULL;
}

tpeg_node *message_id(const tpeg_node *message)
{
    const tpeg_node *management = message_management(message);
    tpeg_node *id = tpeg_get(management ? management : message, "messageID");
    return id && !id->raw && tpeg_holds_number(tpeg_type_of(id)) ? id : NULL;
}

const tpeg_node *item_around(const tpeg_node *node)
{
    for (; node && node->parent; node = node->parent)
        if (tpeg_type_of(node->parent)->kind == TPEG_COMPONENT_FRAME ||
            node->field == &tpeg_frame_fields[TPEG_F_SERVICES])
            return node;
    return NULL;
}

bool node_within(const tpeg_node *node, const tpeg_node *ancestor)
{
    while (node && node != ancestor)
        node = node->parent;
    return node != NULL;
}
