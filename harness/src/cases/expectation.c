#include "cases/expectation.h"

#include "base/memory.h"

static tpeg_node *child_of_class(const tpeg_node *message, const char *model, const char *name)
{
    for (tpeg_node *child = tpeg_first(message); child; child = child->next)
        if (!child->raw && tpeg_type_of(child)->kind == TPEG_COMPONENT &&
            tpeg_type_is(tpeg_type_of(child), model, name))
            return child;
    return NULL;
}

tpeg_node *message_management(const tpeg_node *message)
{
    return child_of_class(message, "mmc", "MMCTemplate");
}

tpeg_node *message_location(const tpeg_node *message)
{
    return child_of_class(message, "lrc", "LocationReferencingContainer");
}

const tpeg_node *encoder_input(tpeg_arena *arena, const expectation *expect, const tpeg_node *node)
{
    if (!expect->without_location)
        return node;
    tpeg_node *copy = must(tpeg_copy(arena, node));
    for (tpeg_node *part = copy; part; part = tpeg_walk(copy, part)) {
        tpeg_node *location =
            part == copy || item_around(part) == part ? message_location(part) : NULL;
        if (location && !location->field->required)
            tpeg_detach(location);
    }
    return copy;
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

bool case_has_decoy(const test_case *test)
{
    for (size_t i = 0; i < test->expectation->item_count; i++)
        if (test->expectation->items[i].outcome == ITEM_NEVER)
            return true;
    return false;
}

bool case_has_content(const test_case *test)
{
    for (size_t i = 0; i < test->expectation->item_count; i++)
        if (test->expectation->items[i].outcome == ITEM_MUST)
            return true;
    return test->expectation->is_choice || test->expectation->primitive;
}

uint8_t case_character_table(const test_case *test)
{
    const expectation *expect = test->expectation;
    uint8_t table = expect->character_table;
    for (size_t i = 0; i < expect->item_count && table <= TPEG_LATIN_1; i++) {
        const tpeg_node *frame = tpeg_enclosing(expect->items[i].node, TPEG_COMPONENT_FRAME);
        table = frame ? frame->character_table : table;
    }
    return tpeg_text_table_name(table) ? table : TPEG_LATIN_1;
}
