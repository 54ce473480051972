/* Matches what a subject delivered from a stream with the items that were sent. The frames that it
 * lists them in, and their order, do not matter. */
#include <string.h>

#include "base/memory.h"
#include "judge/invention.h"

typedef struct {
    const char *key; /* "messages", an SNI component's, or "services" */
    const json_t *value;
    const json_t *sid, *scid, *priority;
    bool claimed;
} delivered_item;

typedef struct {
    case_judge *judge;
    const test_case *test;
    delivered_item *items;
    size_t count, capacity;
    size_t cursor; /* where the next item most likely is */
    comparison state;
} delivery;

static void add(delivery *all, delivered_item item)
{
    all->items = xgrow(all->items, all->count, &all->capacity, sizeof item);
    all->items[all->count++] = item;
}

static void add_role(delivery *all, const tpeg_field *role, const json_t *value,
                     delivered_item item)
{
    item.key = role->name;
    for (size_t i = 0; i < (json_is_array(value) ? json_array_size(value) : 1); i++) {
        item.value = json_is_array(value) ? json_array_get(value, i) : value;
        if (json_holds_fields(item.value, role->type))
            add(all, item);
    }
}

static void add_component_frame(delivery *all, const json_t *frame, const json_t *sid)
{
    const tpeg_type *type = all->test->application->frame;
    delivered_item item = {.sid = sid,
                           .scid = json_object_get(frame, "scid"),
                           .priority = json_object_get(frame, "groupPriority")};
    for (size_t i = type->attribute_count; i < type->field_count; i++)
        add_role(all, &type->fields[i], json_object_get(frame, type->fields[i].name), item);
}

static void add_frame(delivery *all, const json_t *frame)
{
    const json_t *services = json_object_get(frame, "services");
    const json_t *components = json_object_get(frame, "componentFrames");
    if (json_array_size(services) > 0)
        add(all, (delivered_item){.key = "services", .value = services});
    for (size_t i = 0; i < json_array_size(components); i++)
        add_component_frame(all, json_array_get(components, i), json_object_get(frame, "sid"));
}

static void add_live(delivery *all, const json_t *entry)
{
    add(all, (delivered_item){.key = "messages",
                              .value = json_object_get(entry, "message"),
                              .sid = json_object_get(entry, "sid"),
                              .scid = json_object_get(entry, "scid")});
}

static bool same_header(delivery *all, const tpeg_node *node, const json_t *found)
{
    return !node || compare_node(&all->state, node, found);
}

static bool same_source(delivery *all, const tpeg_node *node, const delivered_item *item)
{
    return strcmp(node->field->name, item->key) == 0 &&
           same_header(all, tpeg_get(tpeg_enclosing(node, TPEG_FRAME), "sid"), item->sid) &&
           same_header(all, tpeg_get(node->parent, "scid"), item->scid);
}

static bool same_item(delivery *all, const tpeg_node *node, const delivered_item *item)
{
    const tpeg_node *priority = tpeg_get(node->parent, "groupPriority");
    bool has_priority =
        all->test->op != OP_RECEIVE && priority && (priority->number || item->priority);
    return strcmp(node->field->name, item->key) == 0 &&
           compare_node(&all->state, node, item->value) && same_source(all, node, item) &&
           (!has_priority || same_header(all, priority, item->priority));
}

static bool claim(delivery *all, const tpeg_node *node)
{
    const tpeg_field *unreported = all->state.unreported;
    for (size_t tried = 0; tried < all->count; tried++) {
        size_t at = (all->cursor + tried) % all->count;
        all->state.unreported = unreported;
        if (!all->items[at].claimed && same_item(all, node, &all->items[at])) {
            all->items[at].claimed = true;
            all->cursor = at + 1;
            all->state.seen->has_content = all->state.seen->has_demanded = true;
            return true;
        }
    }
    all->state.unreported = unreported;
    return false;
}

static bool has_id(const tpeg_node *node, const delivered_item *item)
{
    const tpeg_node *id = message_id(node);
    const json_t *holder = id && id->parent != node
                               ? json_object_get(item->value, id->parent->field->name)
                               : item->value;
    return id && json_is_whole(json_object_get(holder, "messageID"), id->number);
}

static bool reports_id(const delivery *all, const tpeg_node *message)
{
    const tpeg_node *id = message_id(message);
    return compare_claim(&all->state, id->field) != CLAIM_NO &&
           compare_claim(&all->state, id->parent->field) != CLAIM_NO;
}

static const expected_item *find_sent(delivery *all, const delivered_item *item,
                                      item_outcome outcome)
{
    const expectation *expect = all->test->expectation;
    for (size_t i = 0; i < expect->item_count; i++) {
        const tpeg_node *node = expect->items[i].node;
        if (expect->items[i].outcome != outcome || strcmp(node->field->name, item->key) != 0 ||
            item_around(node) != node)
            continue;
        /* A decoy may be damaged, so it is known by its id. A live message has versions. */
        bool by_id = outcome != ITEM_MUST && outcome != ITEM_MAY && all->test->op != OP_RECEIVE;
        if (by_id && (message_id(node) && (outcome == ITEM_NEVER || reports_id(all, node))
                          ? has_id(node, item)
                          : outcome == ITEM_ANY || same_source(all, node, item)))
            return &expect->items[i];
        if (same_item(all, node, item))
            return &expect->items[i];
    }
    return NULL;
}

/* Drops the repeats of what was sent, and what nothing is asked of. */
static void claim_harmless(delivery *all)
{
    const tpeg_field *unreported = all->state.unreported;
    for (size_t i = 0; i < all->count; i++) {
        delivered_item *item = &all->items[i];
        bool is_welcome =
            !item->claimed && !all->test->expectation->is_choice && find_sent(all, item, ITEM_MAY);
        all->state.seen->has_content |= is_welcome;
        item->claimed = item->claimed || is_welcome ||
                        (all->test->op != OP_RECEIVE && find_sent(all, item, ITEM_MUST)) ||
                        find_sent(all, item, ITEM_ANY);
    }
    all->state.unreported = unreported;
}

/* What came in the place of an item: one with its id, or else any of its kind that is no decoy. */
static const delivered_item *find_stand_in(delivery *all, const tpeg_node *node)
{
    const delivered_item *other = NULL;
    for (size_t i = 0; i < all->count; i++) {
        const delivered_item *item = &all->items[i];
        if (item->claimed || strcmp(node->field->name, item->key) != 0)
            continue;
        if (has_id(node, item))
            return item;
        if (!other && !find_sent(all, item, ITEM_NEVER))
            other = item;
    }
    return other;
}

static const char *kind_of(const char *key)
{
    return strcmp(key, "messages") == 0   ? "message"
           : strcmp(key, "services") == 0 ? "directory"
                                          : "component of the SNI";
}

static void report_missing(delivery *all, const tpeg_node *node, verdict *out)
{
    const delivered_item *other = find_stand_in(all, node);
    if (other && !same_item(all, node, other)) {
        verdict_difference(all->judge, all->test, &all->state, out);
    } else if (!verdict_lacks_feature(all->judge, all->test, out)) {
        json_t *value = form_write(&all->judge->json, node);
        verdict_miss(out,
                     all->test->op == OP_RECEIVE
                         ? "A %s is missing that the receiver must still hold."
                         : "A %s was sent, but is missing.",
                     kind_of(node->field->name));
        verdict_at_item(out, node);
        verdict_json(out->expected, sizeof out->expected, value);
        VERDICT_SET(out->actual, "nothing");
        out->is_absence = strcmp(node->field->name, "messages") != 0;
        json_decref(value);
    }
}

static void report_surplus(delivery *all, const delivered_item *item, verdict *out)
{
    const expectation *expect = all->test->expectation;
    const expected_item *decoy = find_sent(all, item, ITEM_NEVER);
    for (size_t i = 0; !decoy && i < expect->item_count; i++) {
        const tpeg_node *node = expect->items[i].node;
        bool is_it = message_id(node) ? has_id(node, item) : same_source(all, node, item);
        if (expect->items[i].outcome <= ITEM_MAY && is_it && !same_item(all, node, item)) {
            verdict_difference(all->judge, all->test, &all->state, out);
            return;
        }
    }
    verdict_miss(out,
                 all->test->op == OP_RECEIVE
                     ? "The receiver holds a %s that it must not hold at this time."
                 : decoy ? "A %s was delivered that must not be decoded."
                         : "A %s was delivered that was never sent.",
                 kind_of(item->key));
    if (decoy)
        verdict_at_item(out, decoy->node);
    out->mark = (output_mark){.value = item->value};
    VERDICT_SET(out->expected, "nothing");
    verdict_json(out->actual, sizeof out->actual, item->value);
}

/* The first of the permitted alternatives if none of them came, or else NULL. */
static const tpeg_node *claim_choice(delivery *all)
{
    const expectation *expect = all->test->expectation;
    const tpeg_node *first = NULL;
    for (size_t i = 0; i < expect->item_count; i++) {
        if (expect->items[i].outcome != ITEM_MAY)
            continue;
        if (claim(all, expect->items[i].node))
            return NULL;
        first = first ? first : expect->items[i].node;
    }
    return first;
}

static bool has_invented(delivery *all, verdict *out)
{
    const tpeg_field *unreported = all->state.unreported;
    bool found = false;
    for (size_t i = 0; i < all->count && !found; i++)
        found = !all->items[i].claimed && !find_sent(all, &all->items[i], ITEM_MUST) &&
                invention_found(all->test, all->items[i].value, out);
    all->state.unreported = unreported;
    return found;
}

static void match(delivery *all, verdict *out)
{
    const expectation *expect = all->test->expectation;
    const tpeg_node *missing = expect->is_choice ? claim_choice(all) : NULL;
    for (size_t i = 0; i < expect->item_count; i++) {
        const tpeg_node *node = expect->items[i].node;
        if (expect->items[i].outcome != ITEM_MUST || claim(all, node))
            continue;
        /* The subject may be free to leave all of it out, or it may hold nothing. */
        if (!compare_node(&all->state, node, NULL) && !missing)
            missing = node;
    }
    if (expect->cut && !missing && has_invented(all, out))
        return;
    claim_harmless(all);
    if (missing) {
        report_missing(all, missing, out);
        return;
    }
    for (size_t i = 0; i < all->count; i++) {
        if (!all->items[i].claimed && !expect->is_open) {
            report_surplus(all, &all->items[i], out);
            return;
        }
    }
    if (case_has_content(all->test))
        verdict_unreported(&all->state, out);
}

void judge_delivery(case_judge *judge, const test_case *test, const json_t *value, verdict *out)
{
    delivery all = {.judge = judge, .test = test, .state = verdict_comparison(judge, test)};
    if (!json_is_array(value) && !json_is_null(value)) {
        verdict_miss(out, "The \"value\" of the reply is not an array.");
        VERDICT_SET(out->cause, "the form of the reply");
        VERDICT_SET(out->expected, "an array of %s",
                    test->op == OP_RECEIVE ? "live messages" : "frames");
        verdict_json(out->actual, sizeof out->actual, value);
        return;
    }
    for (size_t i = 0; i < json_array_size(value); i++)
        (test->op == OP_RECEIVE ? add_live : add_frame)(&all, json_array_get(value, i));
    match(&all, out);
    free(all.items);
}
