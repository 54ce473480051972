#include "cases/excess.h"

#include "base/memory.h"
#include "cases/framing.h"

static bool is_past(size_t size, size_t limit)
{
    return limit > 0 && size > limit;
}

static bool is_in_long_list(const tpeg_node *node, const subject_limits *limits)
{
    size_t count = 0;
    bool of_frames = tpeg_type_of(node->parent)->kind == TPEG_MULTIPLEX;
    for (const tpeg_node *other = node->parent->child; other && count <= limits->list_items;
         other = other->next)
        count += of_frames || other->field == node->field;
    return is_past(count, limits->list_items);
}

static bool holds_excess(const tpeg_node *root, const subject_limits *limits)
{
    for (const tpeg_node *node = root; node; node = tpeg_walk(root, node)) {
        tpeg_kind kind = tpeg_type_of(node)->kind;
        bool is_text = (kind == TPEG_STRING || kind == TPEG_BYTES) && node->field->name[0] != '_' &&
                       !node->raw;
        if ((is_text && is_past(node->size, limits->string_bytes)) ||
            (node->parent && is_in_long_list(node, limits)))
            return true;
    }
    return false;
}

/* A compressed frame counts as it is sent and as it is inflated. */
static bool is_long_frame(const tpeg_node *frame, size_t limit)
{
    tpeg_writer whole = {0}, parts = {0};
    if (limit > 0)
        tpeg_encode(frame, &whole, NULL, NULL);
    for (const tpeg_node *part = tpeg_first(tpeg_get(frame, "componentFrames")); limit > 0 && part;
         part = part->next)
        tpeg_encode(part, &parts, NULL, NULL);
    bool is_long = is_past(whole.size, limit) ||
                   is_past(TPEG_FRAME_HEADER + TPEG_SERVICE_HEADER + parts.size, limit);
    tpeg_writer_free(&whole);
    tpeg_writer_free(&parts);
    return is_long;
}

static int64_t sid_of(const tpeg_node *frame)
{
    return tpeg_get_number(frame, "sid", -1);
}

/* A subject may keep the first services or the latest, so once there are too many, only a frame
 * of an early one that brings its own SNI is sure to be read. So it is after an SNI that was cut.
 */
static bool may_lose_route(const expectation *expect, const tpeg_node *own,
                           const subject_limits *limits)
{
    size_t services = 0, rank = 0;
    bool lost_sni = false;
    for (const tpeg_node *frame = expect->frames; frame;
         frame = frame == own ? NULL : frame->next) {
        const tpeg_node *first = expect->frames, *gst1 = tpeg_get(framing_sni_of(frame), "gst1");
        while (sid_of(first) != sid_of(frame))
            first = first->next;
        services += first == frame && sid_of(frame) >= 0;
        if (sid_of(frame) != sid_of(own))
            continue;
        rank = first == frame ? services : rank;
        if (gst1)
            lost_sni = holds_excess(gst1, limits) || is_long_frame(frame, limits->frame_bytes);
    }
    return lost_sni || (is_past(services, limits->services) &&
                        (is_past(rank, limits->services) || !framing_sni_of(own)));
}

static bool is_excess(const expectation *expect, const tpeg_node *item,
                      const subject_limits *limits)
{
    const tpeg_node *frame = tpeg_enclosing(item, TPEG_FRAME), *holder = item->parent;
    const tpeg_node *gst1 = frame ? tpeg_get(framing_sni_of(frame), "gst1") : NULL;
    bool is_routed = frame && holder != frame && !is_sni(tpeg_type_of(holder)->model);
    return holds_excess(item, limits) ||
           (frame &&
            (is_long_frame(frame, limits->frame_bytes) ||
             (holder != frame && is_in_long_list(holder, limits)) ||
             (is_routed && gst1 && holds_excess(gst1, limits)) ||
             may_lose_route(expect, frame,
                            is_routed ? limits : &(subject_limits){.services = limits->services})));
}

bool excess_relax(const test_case *test, const subject_limits *limits, tpeg_arena *arena,
                  test_case *relaxed)
{
    const expectation *expect = test->expectation;
    if (!limits->string_bytes && !limits->list_items && !limits->frame_bytes && !limits->services)
        return false;
    expectation *copy = must(tpeg_arena_copy(arena, expect, sizeof *expect));
    expected_item *items =
        must(tpeg_arena_copy(arena, expect->items, expect->item_count * sizeof *items));
    bool has_excess = expect->primitive && expect->focus && holds_excess(expect->focus, limits);
    for (size_t i = 0; i < expect->item_count; i++) {
        if (items[i].outcome <= ITEM_MAY && is_excess(expect, items[i].node, limits)) {
            items[i].outcome = ITEM_MAY;
            has_excess = true;
        }
    }
    copy->items = items;
    *relaxed = *test;
    relaxed->expectation = copy;
    return has_excess;
}
