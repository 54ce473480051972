/* The features of a tree: its fields, their values, and how they are encoded. */
#include <string.h>

#include "cases/families/families.h"
#include "diagnosis/survey.h"

static void note_number(const survey *job, const tpeg_node *node)
{
    const tpeg_type *type = tpeg_type_of(node);
    const tpeg_table *table = tpeg_table_of(node);
    int64_t number = node->number;
    if (type->kind == TPEG_FLAG) {
        note(job, FEATURE_FLAG, node, 1);
        return;
    }
    if (number == 0 && node->field->presence == TPEG_SELECTED)
        note(job, FEATURE_ZERO_OPTION, node, 1);
    if (type->table)
        note_of(job, FEATURE_CODE, node->field, (uint64_t)number, node, 1);
    if (table && !table->words[(uint8_t)number])
        note(job, FEATURE_UNASSIGNED, node, 1);
    if (type->display == TPEG_SHOW_SID)
        return;
    uint64_t name = text_hash(0, primitive_name(type));
    note_of(job, FEATURE_NUMBER, NULL, name, node, type->kind == TPEG_FLOAT ? 1 : number);
    if (node == job->test->expectation->focus && !type->table &&
        type->display == TPEG_SHOW_NUMBER && type->kind != TPEG_FLOAT)
        note_of(job, FEATURE_ONE_VALUE, NULL, name + (uint64_t)number, node, 1);
    if (number < 0)
        note_of(job, FEATURE_NEGATIVE, NULL, name, node, -number);
    if (!node->parent)
        return;
    note_of(job, FEATURE_FIELD_SIZE, node->field, 0, node, number);
    note_of(job, FEATURE_FIELD_LOW, node->field, 0, node, -number);
}

static void note_sid(const survey *job, const tpeg_node *node)
{
    int64_t greatest = 0;
    for (int64_t rest = node->number; rest; rest >>= 8)
        greatest = (rest & UINT8_MAX) > greatest ? rest & UINT8_MAX : greatest;
    note(job, FEATURE_SID, node, greatest);
}

static void note_text(const survey *job, const tpeg_node *node)
{
    const tpeg_node *frame = tpeg_enclosing(node, TPEG_COMPONENT_FRAME);
    uint8_t table = frame ? frame->character_table : job->test->expectation->character_table;
    size_t high = 0;
    for (size_t i = 0; i < node->size; i++)
        high += node->bytes[i] >= 0x80;
    bool is_wide = table == TPEG_UTF_16 || table == TPEG_UTF_32;
    note(job, node->size ? FEATURE_TEXT_BYTES : FEATURE_EMPTY_TEXT, node, node->size);
    if (tpeg_type_of(node)->prefix == TPEG_PREFIX_U16)
        note(job, FEATURE_LONG_STRING, node, node->size);
    if (node->size == 0)
        return;
    if (high && !is_wide && table != TPEG_UTF_8)
        note(job, FEATURE_TEXT_IN_UTF8, node, (int64_t)(node->size + high));
    if (node->bytes[0] == ' ' || node->bytes[node->size - 1] == ' ')
        note(job, FEATURE_TEXT_SPACE, node, 1);
    if (memchr(node->bytes, 0, node->size))
        note(job, FEATURE_TEXT_ZERO, node, 1);
    if (!high && !is_wide)
        return;
    note(job, FEATURE_BEYOND_ASCII, node, 1);
    note_of(job, FEATURE_TABLE, NULL, table, node, 1);
    if (table != TPEG_LATIN_1)
        note(job, FEATURE_OTHER_TABLE, node, 1);
}

/* Whether a component frame has no known application, or content that must not be decoded. */
static bool is_unread(const survey *job, const tpeg_node *frame)
{
    const expectation *expect = job->test->expectation;
    for (size_t i = 0; i < expect->item_count; i++)
        if (expect->items[i].node->parent == frame)
            return expect->items[i].outcome == ITEM_NEVER;
    return !tpeg_type_of(frame)->model;
}

static void note_children(const survey *job, const tpeg_node *node)
{
    tpeg_kind kind = tpeg_type_of(node)->kind;
    int64_t count = 0, run = 0;
    for (const tpeg_node *child = tpeg_first(node), *first = child; child; child = child->next) {
        count += kind != TPEG_COMPONENT_FRAME || tpeg_is_sub_component(child);
        run++;
        if (child->next && child->field->presence == TPEG_CHILD &&
            child->next->field->presence == TPEG_CHILD && child->next->field < child->field &&
            kind == TPEG_COMPONENT)
            note(job, FEATURE_REORDERED, child, 1);
        if (kind == TPEG_MULTIPLEX && child->next && is_unread(job, child))
            note(job, FEATURE_UNREAD_FRAME, child, 1);
        if (child->next && child->next->field == child->field)
            continue;
        for (; first != child->next; first = first->next) {
            if (!child->field->repeats || kind == TPEG_COMPONENT_FRAME || kind == TPEG_MULTIPLEX)
                continue;
            note(job, FEATURE_REPEATS, first, run);
            note_of(job, FEATURE_FIELD_SIZE, child->field, 0, first, run);
        }
        run = 0;
    }
    if (kind == TPEG_LIST) {
        survey_give(job, &(feature){count ? FEATURE_LIST_ITEMS : FEATURE_EMPTY_LIST, .size = count,
                                    .node = node, .role = TPEG_SPAN_COUNT});
        survey_give(job,
                    &(feature){FEATURE_FIELD_SIZE, node->field, 0, count, node, TPEG_SPAN_COUNT});
    } else if (kind == TPEG_MULTIPLEX) {
        note(job, FEATURE_COMPONENT_FRAMES, node, count);
    } else if (kind == TPEG_COMPONENT_FRAME && !is_sni(tpeg_type_of(node)->model) && count > 1) {
        survey_give(job, &(feature){FEATURE_MESSAGES, .size = count, .node = node,
                                    .role = TPEG_SPAN_COUNT});
    }
}

static bool has_unknown_bit(const tpeg_node *selector)
{
    const tpeg_type *type = tpeg_type_of(selector->parent);
    unsigned known_bits = 0, bits = 0;
    for (const tpeg_node *child = selector->parent->child; child; child = child->next)
        known_bits += child->field->presence == TPEG_SELECTED;
    for (size_t i = 0; i < selector->size; i++)
        bits += (unsigned)__builtin_popcount(selector->bytes[i] &
                                             (type->selector == TPEG_BIT_ARRAY ? 0x7FU : 0xFFU));
    return bits > known_bits;
}

static void note_detail(const survey *job, const tpeg_node *node)
{
    if (node->field == &tpeg_unknown && node->size > INT8_MAX + 2 && node->bytes[1] & 0x80)
        note(job, FEATURE_LENGTH_COMP, node, node->size - 3);
    if (node->field == &tpeg_unknown)
        note(job, FEATURE_UNKNOWN, node, 1);
    else if (node->field == &tpeg_extra)
        note(job, FEATURE_EXTRA, node, node->size);
    else if (node->field == &tpeg_spare && has_unknown_bit(node))
        note(job, FEATURE_SPARE_BIT, node, 1);
}

static bool is_framing(const tpeg_node *node)
{
    const tpeg_node *record = node;
    while (record->parent && tpeg_type_of(record)->kind != TPEG_COMPONENT &&
           record->field->presence != TPEG_CHILD &&
           tpeg_type_of(record)->kind < TPEG_COMPONENT_FRAME)
        record = record->parent;
    return tpeg_type_of(record)->kind >= TPEG_COMPONENT_FRAME &&
           strcmp(node->field->name, "groupPriority") != 0;
}

static void note_node(const survey *job, const tpeg_node *node)
{
    const tpeg_type *type = tpeg_type_of(node);
    if (node->field->name[0] == '_' && !node->field->owner) {
        note_detail(job, node);
        return;
    }
    if (node->raw)
        return;
    if (tpeg_holds_nodes(type))
        note_children(job, node);
    if (type->display == TPEG_SHOW_SID)
        note_sid(job, node);
    if (is_framing(node))
        return;
    if (node->field->owner && (type->kind != TPEG_LIST || node->child))
        note_of(job, FEATURE_FIELD, node->field, 0, node, 1);
    if (type->model && type->name && !type->table && type->kind < TPEG_CHOICE &&
        type->kind != TPEG_LIST)
        note_of(job, FEATURE_CLASS, type->model, text_hash(0, type->name), node, 1);
    if (node->field->owner && node->field->presence == TPEG_SELECTED)
        note(job,
             node->field->owner->selector == TPEG_BITSWITCH ? FEATURE_BITSWITCH
                                                            : FEATURE_SELECTOR_BIT,
             node, node->field->bit);
    if (node->width || node->attr_width)
        survey_give(job,
                    &(feature){FEATURE_PADDED, .size = 1, .node = node, .role = TPEG_SPAN_LENGTH});
    if (tpeg_holds_number(type))
        note_number(job, node);
    else if (type->kind == TPEG_BOOLEANS && node->size > 1)
        note_bit_array(job, node, node->size - 1);
    else if (!tpeg_holds_nodes(type))
        note_of(job, FEATURE_FIELD_SIZE, node->field, 0, node, node->size);
    if (type->kind == TPEG_STRING)
        note_text(job, node);
}

/* What a message holds that need not be delivered says nothing of the subject. */
static bool is_judged(const survey *job, const tpeg_node *node)
{
    const expectation *expect = job->test->expectation;
    const tpeg_node *item = item_around(node);
    if (!item || job->test->op == OP_RECEIVE || !item->parent ||
        is_sni(tpeg_type_of(item->parent)->model))
        return true;
    for (size_t i = 0; i < expect->item_count; i++)
        if (expect->items[i].node == item)
            return expect->items[i].outcome == ITEM_MUST;
    return false;
}

static void note_span(const survey *job, const tpeg_span *span)
{
    const tpeg_type *type = tpeg_type_of(span->node);
    tpeg_reader bytes = tpeg_reader_of(job->bytes.bytes + span->offset, span->size);
    bool is_length = span->role == TPEG_SPAN_LENGTH || span->role == TPEG_SPAN_ATTR_LENGTH;
    bool is_multibyte = is_length || span->role == TPEG_SPAN_COUNT
                            ? type->prefix == TPEG_PREFIX_MULTIBYTE
                            : span->role == TPEG_SPAN_VALUE && type->kind == TPEG_MULTIBYTE;
    feature found = {FEATURE_MULTIBYTE, .size = (int64_t)span->size, .node = span->node,
                     .role = span->role};
    if (is_multibyte)
        survey_give(job, &found);
    if (span->role == TPEG_SPAN_SELECTOR && type->selector == TPEG_BIT_ARRAY) {
        found.kind = FEATURE_SELECTOR_BYTES;
    } else if (is_length && type->kind == TPEG_COMPONENT_FRAME) {
        found.kind = FEATURE_COMPONENT_FRAME_SHORT;
        found.size = -(int64_t)tpeg_read_uint(&bytes, span->size);
        if (-found.size <= SHORT)
            survey_give(job, &found);
        found.kind = FEATURE_COMPONENT_FRAME_BYTES;
        found.size = -found.size;
    } else if (is_length && type->kind == TPEG_COMPONENT && is_multibyte) {
        found.kind = span->role == TPEG_SPAN_LENGTH ? FEATURE_LENGTH_COMP : FEATURE_LENGTH_ATTR;
        /* A length with more bytes than it needs is met like the least that needs them. */
        int64_t least = span->size > 1 ? INT64_C(1) << 7 * (span->size - 1) : 0;
        found.size = tpeg_read_multibyte(&bytes, false);
        found.size = found.size < least ? least : found.size;
    } else if (is_length && type->kind == TPEG_COMPONENT) {
        found = (feature){FEATURE_FIXED_LENGTH, type->model,
                          span->size,           tpeg_read_uint(&bytes, span->size),
                          span->node,           span->role};
    } else {
        return;
    }
    survey_give(job, &found);
}

void note_spans(survey *job, const tpeg_node *root)
{
    job->bytes.size = job->spans.count = 0;
    if (tpeg_encode(root, &job->bytes, &job->spans, NULL) != TPEG_OK)
        return;
    for (size_t i = 0; i < job->spans.count; i++)
        if (job->spans.items[i].role != TPEG_SPAN_VALUE ||
            tpeg_type_of(job->spans.items[i].node)->kind == TPEG_MULTIBYTE)
            if (is_judged(job, job->spans.items[i].node))
                note_span(job, &job->spans.items[i]);
}

void note_tree(survey *job, const tpeg_node *node)
{
    if (node->field->presence == TPEG_CHILD && node->parent &&
        tpeg_type_of(node->parent)->kind == TPEG_COMPONENT_FRAME && !is_judged(job, node))
        return;
    note_node(job, node);
    for (const tpeg_node *child = tpeg_first(node); child; child = child->next)
        note_tree(job, child);
}
