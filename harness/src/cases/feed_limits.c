#include "cases/feed_limits.h"

#include <string.h>

#include "carriers/pieces.h"

/* What a feed does that can destroy the point of a case. */
typedef enum {
    COMPRESSES = 1,
    GROUPS = 2,
    DROPS_TRANSPORT = 4,
    DROPS_SERVICE = 8,
    DROPS_COMPONENT = 16,
    /* These two do not touch the cases on the SNI itself. */
    DROPS_SNI = 32,
    FIXES_SCIDS = 64
} feed_effect;

static const struct {
    const char *requirements; /* the start of their ids */
    unsigned effects;
    const char *topic;
} topics[] = {{"ssf.sync.", DROPS_TRANSPORT, "a case on transport frames"},
              {"ssf.frame.", DROPS_TRANSPORT, "a case on transport frames"},
              {"ssf.bounds.truncated", DROPS_TRANSPORT, "a case on transport frames"},
              {"ssf.sync.", GROUPS, "a search for frames, as DAB data groups hold whole ones"},
              {"ssf.frame.chunks", GROUPS, "a stream in given pieces"},
              {"ssf.sync.in-data", COMPRESSES, "an uncompressed multiplex"},
              {"ssf.frame.type", COMPRESSES, "an uncompressed multiplex"},
              {"ssf.service.plain", COMPRESSES, "an uncompressed multiplex"},
              {"ssf.frame.length", COMPRESSES, "a frame of a given length"},
              {"ssf.service.", DROPS_SERVICE, "a case on service frames"},
              {"ssf.bounds.frame", DROPS_SERVICE, "a case on service frames"},
              {"ssf.bounds.compressed", DROPS_SERVICE, "a case on service frames"},
              {"ssf.multiplex", DROPS_SERVICE, "a case on service frames"},
              {"ssf.component-frame.", DROPS_COMPONENT, "a case on component frames"},
              {"ssf.bounds.component-frame", DROPS_COMPONENT, "a case on component frames"},
              {"ssf.bounds.count", DROPS_COMPONENT, "a case on component frames"},
              {"sni.", DROPS_SNI, "the SNI beside the messages"},
              {"ssf.component-frame.scid", DROPS_SNI | FIXES_SCIDS, FEED_ROUTING},
              {"ssf.multiplex.streams", FIXES_SCIDS, FEED_ROUTING},
              {"sni.route", FIXES_SCIDS, FEED_ROUTING},
              {"sni.encryption", FIXES_SCIDS, FEED_ROUTING},
              {"sni.layout.", FIXES_SCIDS, FEED_ROUTING}};

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

static unsigned effects_on(const subject_feed *feed, const test_case *test)
{
    const output_form *form = &feed->form;
    bool is_routed = !is_sni(test->application);
    return (form->is_compressed ? COMPRESSES : 0U) | (form->in_groups ? GROUPS : 0U) |
           (form->part >= PART_SERVICE_FRAME ? DROPS_TRANSPORT : 0U) |
           (form->part >= PART_COMPONENT_FRAME ? DROPS_SERVICE : 0U) |
           (form->part >= PART_MESSAGES ? DROPS_COMPONENT : 0U) |
           (form->part >= PART_COMPONENT_FRAME && is_routed ? DROPS_SNI : 0U) |
           (feed->has_fixed_scids && is_routed ? FIXES_SCIDS : 0U);
}

static const tpeg_node *outermost_around(const tpeg_node *node, const tpeg_type *type)
{
    const tpeg_node *found = NULL;
    for (; node; node = node->parent)
        found = tpeg_type_of(node) == type ? node : found;
    return found;
}

const char *feed_check_topic(const subject_feed *feed, const test_case *test)
{
    unsigned effects = effects_on(feed, test);
    if (feed->form.application && test->application != feed->form.application)
        return "another application";
    if (feed->form.part == PART_VALUE && !test->expectation->is_open &&
        !test->expectation->focus_path &&
        !outermost_around(test->expectation->focus, feed->form.type))
        return FEED_OUTSIDE;
    if (test->op == OP_RECEIVE)
        return "the timed steps of a receiver";
    if (test->expectation->request && !output_is_plain(&feed->form))
        return "a stream in given pieces";
    /* A case with no control is the plainest of its application, and every feed has one. */
    for (size_t i = 0; test->control && i < sizeof topics / sizeof *topics; i++)
        if ((topics[i].effects & effects) &&
            starts_with(test->requirement->id, topics[i].requirements))
            return topics[i].topic;
    return NULL;
}

/* A mutant may still end as its seed did: with an SNI that has GST1 and nothing else. */
static bool is_last_frame(const stream_piece *piece)
{
    static const uint8_t one_gst1[] = {1, 1}; /* the count, and the id */
    tpeg_reader rest = piece_multiplex(piece), sni = multiplex_next(&rest);
    return piece->kind == PIECE_FRAME && piece_encryption(piece) == 0 && tpeg_left(&rest) == 0 &&
           tpeg_left(&sni) > TPEG_COMPONENT_HEADER + sizeof one_gst1 && sni.at[0] == 0 &&
           memcmp(sni.at + TPEG_COMPONENT_HEADER, one_gst1, sizeof one_gst1) == 0;
}

tpeg_reader feed_drop_last_frame(tpeg_reader stream, const expectation *expect)
{
    tpeg_reader rest = stream;
    stream_piece last = {.kind = PIECE_PADDING};
    size_t sent = 0, judged = 0;
    if (expect->closing_size) {
        stream.end -= expect->closing_size;
        return stream;
    }
    for (stream_piece piece; piece_next(&rest, &piece);) {
        sent += piece_is_frame(&piece);
        last = piece.kind == PIECE_PADDING ? last : piece;
    }
    for (const tpeg_node *frame = expect->frames; frame; frame = frame->next)
        judged++;
    if (sent > 1 && sent > judged && is_last_frame(&last))
        stream.end = last.bytes;
    return stream;
}

static bool has_broken_framing(const test_case *test)
{
    tpeg_reader stream = tpeg_reader_of(test->bytes, test->size);
    for (stream_piece piece; piece_next(&stream, &piece);)
        if (piece.kind != PIECE_FRAME && piece.kind != PIECE_PADDING)
            return true;
    return false;
}

/* A decoder of data groups may drop the rest of a group in which it loses its place. */
static const char *narrow_for_groups(const test_case *test, expectation *expect,
                                     expected_item *items)
{
    bool is_past_damage = false;
    if (expect->item_count == 0 || !has_broken_framing(test))
        return NULL;
    for (size_t i = 0; i < expect->item_count; i++) {
        is_past_damage |= items[i].outcome == ITEM_NEVER;
        if (is_past_damage && items[i].outcome == ITEM_MUST)
            items[i].outcome = ITEM_MAY;
    }
    return is_past_damage ? NULL : "a search for frames, as DAB data groups hold whole ones";
}

static bool mixes_compression(const expectation *expect)
{
    bool has_plain = false, has_compressed = false;
    for (const tpeg_node *frame = expect->frames; frame; frame = frame->next) {
        has_plain |= tpeg_get_number(frame, "encryptionIndicator", -1) == 0;
        has_compressed |= tpeg_get_number(frame, "encryptionIndicator", -1) == TPEG_ZLIB;
    }
    return has_plain && has_compressed;
}

static const tpeg_node *first_within(const tpeg_node *root, const tpeg_type *type)
{
    const tpeg_node *node = root;
    while (node && tpeg_type_of(node) != type)
        node = tpeg_walk(root, node);
    return node;
}

/* A decoder that is fed one class does not lack that class, but may lack what is within it. */
static bool is_elective_within(const tpeg_node *focus, const tpeg_node *value)
{
    for (; focus && focus != value; focus = focus->parent)
        if (focus->field->elective)
            return true;
    return false;
}

static size_t count_values(const expectation *expect, const tpeg_type *type)
{
    size_t count = 0;
    for (size_t i = 0; i < expect->item_count; i++)
        for (const tpeg_node *node = expect->items[i].node; node;
             node = tpeg_walk(expect->items[i].node, node))
            count += tpeg_type_of(node) == type;
    return count;
}

static const char *narrow_to_value(const tpeg_type *type, expectation *expect, expected_item *items)
{
    const tpeg_node *value =
        expect->is_open ? first_within(items[0].node, type) : outermost_around(expect->focus, type);
    size_t holder = 0, count = 1;
    while (holder < expect->item_count && !node_within(value, items[holder].node))
        holder++;
    if (holder == expect->item_count || items[holder].outcome > ITEM_MAY)
        return FEED_OUTSIDE;
    item_outcome outcome = items[holder].outcome;
    items[holder] = items[0];
    items[0] = (expected_item){value, outcome};
    for (size_t i = 1; i < expect->item_count; i++)
        if (items[i].outcome == ITEM_NEVER && item_around(items[i].node) != items[i].node)
            items[count++] = items[i];
    expect->item_count = count;
    if (!is_elective_within(expect->focus, value))
        expect->feature = NULL;
    return NULL;
}

/* Without GST1 a decoder cannot know the character table, and only ASCII is the same in most. */
static bool needs_character_table(const expectation *expect)
{
    for (size_t i = 0; i < expect->item_count; i++) {
        const tpeg_node *item = expect->items[i].node;
        const tpeg_node *frame = tpeg_enclosing(item, TPEG_COMPONENT_FRAME);
        if (frame && frame->character_table != TPEG_LATIN_1)
            return true;
        for (const tpeg_node *node = item; node; node = tpeg_walk(item, node))
            for (size_t at = 0; tpeg_type_of(node)->kind == TPEG_STRING && at < node->size; at++)
                if (node->bytes[at] > INT8_MAX)
                    return true;
    }
    return false;
}

const char *feed_narrow(const output_form *form, const test_case *test, expectation *expect,
                        memory_arena *arena)
{
    expected_item *items = arena_copy(arena, expect->items, expect->item_count, sizeof *items);
    const char *lost = form->in_groups ? narrow_for_groups(test, expect, items) : NULL;
    expect->items = items;
    if (form->is_compressed && mixes_compression(expect))
        return "an uncompressed multiplex";
    /* A case on a rule of 21219-3 is about how its instances differ. In others, a second instance
     * only shows that the decoder kept its place. */
    if (form->part == PART_VALUE && starts_with(test->requirement->id, "ubcr.") &&
        count_values(expect, form->type) > 1)
        return "several values";
    if (form->part == PART_VALUE && expect->item_count > 0)
        lost = narrow_to_value(form->type, expect, items);
    bool has_gst1 = form->part < PART_COMPONENT_FRAME ||
                    (form->part == PART_COMPONENT_FRAME && is_sni(test->application));
    if (!lost && !has_gst1 && needs_character_table(expect))
        return "text that needs the character table of the SNI";
    return lost;
}
