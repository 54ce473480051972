#include "cases/locate.h"

#include <string.h>

#include "base/memory.h"
#include "carriers/units.h"
#include "cases/feed.h"
#include "cases/span_of.h"

/* Offsets here count from 1 in the plain stream, until in_sent_part has seen them. */

typedef struct {
    const tpeg_node *node;
    tpeg_span_role role;
} wanted_span;

static uint64_t in_encoding(const tpeg_node *root, wanted_span wanted)
{
    tpeg_writer bytes = {0};
    tpeg_spans spans = {0};
    if (tpeg_encode(root, &bytes, &spans, NULL) == TPEG_NO_MEMORY)
        out_of_memory();
    tpeg_span span = span_of(&spans, wanted.node, wanted.role);
    tpeg_writer_free(&bytes);
    tpeg_spans_free(&spans);
    return span.node ? span.offset + 1 : 0;
}

static uint64_t after(uint64_t start, uint64_t at)
{
    return at ? start + at : 0;
}

/* The node that stands in `other` where `node` does in `root`, or NULL. */
static const tpeg_node *counterpart(const tpeg_node *root, const tpeg_node *node,
                                    const tpeg_node *other)
{
    if (node == root)
        return other;
    size_t rank = 0;
    for (const tpeg_node *each = node->parent->child; each && each != node; each = each->next)
        rank += each->field == node->field;
    const tpeg_node *twin = tpeg_first(counterpart(root, node->parent, other));
    while (twin && (twin->field != node->field || rank-- > 0))
        twin = twin->next;
    return twin;
}

static uint64_t in_other_tree(const tpeg_node *root, wanted_span wanted, const tpeg_node *other)
{
    const tpeg_node *twin;
    while (!(twin = counterpart(root, wanted.node, other)))
        wanted = (wanted_span){wanted.node->parent, TPEG_SPAN_SELECTOR};
    return in_encoding(other, (wanted_span){twin, wanted.role});
}

/* A vector's bytes need not be those that its tree gives, and an encoder's may lack a location. */
static uint64_t in_bytes_of(const tpeg_node *root, wanted_span wanted, tpeg_reader bytes)
{
    tpeg_arena arena = {0};
    tpeg_node *decoded = NULL;
    uint64_t at = tpeg_left(&bytes) > 0;
    if (tpeg_decode(&arena, root->field, &bytes, &decoded, NULL) == TPEG_OK && decoded)
        at = in_other_tree(root, wanted, decoded);
    tpeg_arena_free(&arena);
    return at;
}

/* The nearest node at or above this one that its parent does not list, or NULL. */
static const tpeg_node *unlisted_around(const tpeg_node *node)
{
    for (; node->parent; node = node->parent) {
        const tpeg_node *each = tpeg_first(node->parent);
        while (each && each != node)
            each = each->next;
        if (!each)
            return node;
    }
    return NULL;
}

/* Content that is hidden in unknown bytes, perhaps under another id, or merged from several
 * messages. The largest part of it that stands in the stream gives the place. */
static uint64_t by_search(tpeg_reader stream, const tpeg_node *top, wanted_span wanted)
{
    enum { SHORTEST_SURE = 5 };
    tpeg_writer bytes = {0};
    uint64_t at = 0;
    for (const tpeg_node *part = wanted.node; part != top->parent; part = part->parent) {
        bytes.size = 0;
        if (tpeg_encode(part, &bytes, NULL, NULL) != TPEG_OK || bytes.size < SHORTEST_SURE)
            continue;
        const uint8_t *found =
            memmem(stream.at + 1, tpeg_left(&stream) - 1, bytes.bytes + 1, bytes.size - 1);
        at = found ? after((uint64_t)(found - 1 - stream.at), in_encoding(part, wanted)) : at;
    }
    tpeg_writer_free(&bytes);
    return at;
}

static uint64_t in_frame(tpeg_reader stream, const tpeg_node *frame, wanted_span wanted)
{
    const tpeg_node *unlisted = unlisted_around(wanted.node);
    uint64_t at = 0;
    if (unlisted && tpeg_get_number(frame, "encryptionIndicator", 0) != TPEG_ZLIB) {
        const tpeg_node *raw = tpeg_first(unlisted->parent);
        while (raw && !(raw->raw && raw->size && raw->field == unlisted->field))
            raw = raw->next;
        uint64_t start = raw ? in_encoding(frame, (wanted_span){raw, TPEG_SPAN_RAW}) : 0;
        at = start ? after(frame->offset + start - 1,
                           in_bytes_of(unlisted, wanted, tpeg_reader_of(raw->bytes, raw->size)))
                   : by_search(stream, unlisted, wanted);
    }
    return at ? at : after(frame->offset, in_encoding(frame, wanted));
}

typedef struct {
    const tpeg_node *frame, *next; /* the one that is wanted, and the one that is due */
    wanted_span wanted;
    uint64_t at;
} frame_search;

static tpeg_status find_frame(void *context, const tpeg_unit *unit)
{
    frame_search *search = context;
    if (search->next == search->frame)
        search->at = after(unit->offset, in_other_tree(search->frame, search->wanted, unit->frame));
    search->next = search->next && search->next != search->frame ? search->next->next : NULL;
    return search->next ? TPEG_OK : TPEG_STOPPED;
}

static bool is_stream(const test_case *test)
{
    return test->op == OP_DECODE_STREAM || test->op == OP_ENCODE_STREAM || test->op == OP_RECEIVE;
}

static uint64_t in_stream(const suite *all, const test_case *test, wanted_span wanted)
{
    const expectation *expect = test->expectation;
    const tpeg_node *frame = tpeg_enclosing(wanted.node, TPEG_FRAME);
    tpeg_reader stream = case_content_of(all, test).stream;
    if (!frame)
        return 0;
    if (!expect->comments && !is_encoding(test->op))
        return in_frame(stream, frame, wanted);
    frame_search search = {frame, expect->frames, wanted, 0};
    units_each(suite_registry(all), stream.at, tpeg_left(&stream), find_frame, &search);
    return search.at;
}

static uint64_t in_sent_part(const suite *all, const test_case *test, uint64_t at)
{
    case_content content = case_content_of(all, test);
    uint64_t start = content.sent.at ? (uint64_t)(content.sent.at - content.stream.at) : 0;
    return at > start && at - start <= tpeg_left(&content.sent) ? at - start : 0;
}

uint64_t case_locate(const suite *all, const test_case *test, const tpeg_node *node,
                     tpeg_span_role role)
{
    const expectation *expect = test->expectation;
    wanted_span wanted = {node, role};
    if (!node || !test->size)
        return 0;
    if (is_stream(test))
        return in_sent_part(all, test, in_stream(all, test, wanted));
    const tpeg_node *root = expect->primitive    ? expect->focus
                            : expect->item_count ? expect->items[0].node
                                                 : NULL;
    return root && node_within(node, root)
               ? in_bytes_of(root, wanted, tpeg_reader_of(test->bytes, test->size))
               : 0;
}

static tpeg_status find_damage(void *context, const tpeg_unit *unit)
{
    uint64_t *at = context;
    if (tpeg_get(unit->frame, "_gap") && tpeg_first(unit->frame)->next)
        *at = unit->offset + 1;
    for (size_t i = 0; i < unit->diagnostics->count && !*at; i++) {
        const tpeg_diagnostic *found = &unit->diagnostics->items[i];
        if (tpeg_describe_code(found->code)->severity >= TPEG_VIOLATION)
            *at = tpeg_unit_offset(unit, found->node, found->offset) + 1;
    }
    return *at ? TPEG_STOPPED : TPEG_OK;
}

uint64_t case_locate_damage(const suite *all, const test_case *test)
{
    const expectation *expect = test->expectation;
    tpeg_reader stream = case_content_of(all, test).stream;
    uint64_t at = expect->damage.size ? expect->damage.offset + 1 : 0;
    bool may_have_some = expect->refusable || expect->comments || expect->is_open;
    if (!at && may_have_some && is_stream(test) && stream.at)
        units_each(suite_registry(all), stream.at, tpeg_left(&stream), find_damage, &at);
    /* What is missing at the end is reported just past it. */
    return in_sent_part(all, test, at > tpeg_left(&stream) ? tpeg_left(&stream) : at);
}

/* What no expected value shows: an unknown part, or a number with more bytes than it needs. */
static wanted_span find_wire_detail(const tpeg_node *root)
{
    for (const tpeg_node *node = root; node; node = tpeg_walk(root, node)) {
        if (node->field == &tpeg_spare)
            return (wanted_span){node->parent, TPEG_SPAN_SELECTOR};
        if (node->attr_width)
            return (wanted_span){node, TPEG_SPAN_ATTR_LENGTH};
        if (node->width || node->field == &tpeg_unknown || node->field == &tpeg_extra)
            return (wanted_span){node, TPEG_SPAN_LENGTH};
    }
    return (wanted_span){0};
}

uint64_t case_locate_topic(const suite *all, const test_case *test, const tpeg_node *item)
{
    const expectation *expect = test->expectation;
    const tpeg_node *focus = expect->focus;
    uint64_t at = case_locate_damage(all, test);
    at = at ? at : case_locate(all, test, expect->topic, expect->topic_role);
    wanted_span detail = find_wire_detail(tpeg_enclosing(focus, TPEG_COMPONENT_FRAME));
    at = at ? at : case_locate(all, test, detail.node, detail.role);
    /* A focus that is a whole item is often just the first of several. */
    if (!at && focus && (!item || item_around(focus) != focus))
        at = case_locate(all, test, focus, TPEG_SPAN_VALUE);
    at = at ? at : case_locate(all, test, item, TPEG_SPAN_VALUE);
    return at || is_stream(test) ? at : test->size > 0;
}
