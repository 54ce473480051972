#include "judge/command/inventory.h"

#include "base/memory.h"
#include "cases/expectation.h"

static const tpeg_node *child_like(const tpeg_node *parent, const tpeg_node *child)
{
    size_t rank = 0;
    for (const tpeg_node *other = child->parent->child; parent && other && other != child;
         other = other->next)
        rank += other->field == child->field;
    for (const tpeg_node *other = tpeg_first(parent); other; other = other->next)
        if (other->field == child->field && !other->raw && rank-- == 0)
            return other;
    return NULL;
}

static void add(inventory *list, const tpeg_node *node, const tpeg_node *twin, bool is_removed)
{
    bool is_text = !contrast_is_value(node);
    if (is_text && !sighting_has_marker(node))
        return;
    inventory_entry entry = {.node = node, .twin = twin, .learnt = lesson_on(list->book, node)};
    entry.is_distinct = is_text || node == message_id(item_around(node));
    entry.change = is_removed                                          ? VALUE_REMOVED
                   : !twin                                             ? VALUE_ADDED
                   : entry.is_distinct || twin->number == node->number ? VALUE_SAME
                                                                       : VALUE_CHANGED;
    if (!is_removed)
        entry.now = sighting_of(node, entry.learnt, list->output, &entry.found);
    if (twin)
        entry.before = sighting_of(twin, entry.learnt, list->control_output, &entry.found_before);
    /* Its neighbours may have moved it in the control as well. */
    for (const token *at = NULL; entry.found_before && entry.learnt && !is_removed &&
                                 entry.now != SIGHT_RIGHT &&
                                 (at = transcript_at(list->output, entry.found_before->place, at));)
        if (sighting_is_at(node, entry.learnt, list->output, at)) {
            entry.now = SIGHT_RIGHT;
            entry.found = at;
        }
    list->entries = xgrow(list->entries, list->count, &list->capacity, sizeof entry);
    list->entries[list->count++] = entry;
}

static void visit(inventory *list, const tpeg_node *node, const tpeg_node *twin)
{
    add(list, node, twin, false);
    for (const tpeg_node *child = tpeg_first(node); child; child = child->next)
        visit(list, child, child_like(twin, child));
    for (const tpeg_node *child = tpeg_first(twin); child; child = child->next)
        for (const tpeg_node *gone = child_like(node, child) ? NULL : child; gone;
             gone = tpeg_walk(child, gone))
            add(list, gone, gone, true);
}

void inventory_take(inventory *list, const tpeg_node *item, const tpeg_node *twin)
{
    list->count = 0;
    visit(list, item, twin);
}

const tpeg_node *inventory_twin(const test_case *control, const tpeg_node *item)
{
    const expectation *expect = control ? control->expectation : NULL;
    for (size_t i = 0; expect && i < expect->item_count; i++)
        if (expect->items[i].outcome == ITEM_MUST && expect->items[i].node->field == item->field)
            return expect->items[i].node;
    return NULL;
}
