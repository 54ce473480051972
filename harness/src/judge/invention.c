#include "judge/invention.h"

static size_t rank_in_role(const tpeg_node *node)
{
    size_t rank = 0;
    for (const tpeg_node *other = node->parent->child; other != node; other = other->next)
        rank += other->field == node->field;
    return rank;
}

/* What a delivered message has where the one that was sent has `node`, or NULL. */
static const json_t *counterpart(const tpeg_node *node, const json_t *message)
{
    if (item_around(node) == node)
        return message;
    const json_t *value = counterpart(node->parent, message);
    bool in_list = tpeg_type_of(node->parent)->kind == TPEG_LIST;
    value = in_list ? value : json_object_get(value, node->field->name);
    return in_list || node->field->repeats ? json_array_get(value, rank_in_role(node)) : value;
}

bool invention_found(const test_case *test, const json_t *message, verdict *out)
{
    const tpeg_node *cut = test->expectation->cut;
    const json_t *value = counterpart(cut, message);
    if (json_is_void(value))
        return false;
    verdict_miss(out, "The reply has a value for %s, though its component ends before it.",
                 verdict_name(cut));
    verdict_at_item(out, cut);
    out->mark = (output_mark){.value = value};
    VERDICT_SET(out->expected, "nothing");
    verdict_json(out->actual, sizeof out->actual, value);
    return true;
}
