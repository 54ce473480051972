#include "faults.h"

static bool is_negative(const item *it, size_t rank)
{
    (void)rank;
    return it->number < 0 || it->real < 0;
}

static bool is_past_100(const item *it, size_t rank)
{
    return it->repeats && rank >= 100;
}

static bool is_in_long_list(const item *it, size_t rank)
{
    size_t count = 0;
    (void)rank;
    for (const tpeg_node *node = it->repeats ? it->node->parent->child : NULL; node;
         node = node->next)
        count += node->field == it->node->field;
    return count > INT8_MAX;
}

static bool is_later_section(const item *it, size_t rank)
{
    return rank > 0 && item_named(it, "vectorSections");
}

static void sign_byte(item *it, tpeg_arena *arena)
{
    (void)arena;
    if (item_is_quantity(it) && it->type->size == 1 && it->node->number > INT8_MAX)
        it->number -= 256;
}

static void keep_16_bits(item *it, tpeg_arena *arena)
{
    (void)arena;
    if (!item_is_quantity(it))
        return;
    it->number = (uint16_t)it->number;
    if (it->type->is_signed && it->number > INT16_MAX)
        it->number -= 65536;
}

static void cut_text(item *it, tpeg_arena *arena)
{
    (void)arena;
    if (it->kind != ITEM_TEXT || it->size <= 127)
        return;
    it->size = 127;
    while (it->size > 0 && (it->bytes[it->size] & 0xC0) == 0x80)
        it->size--;
}

static void replace_characters(item *it, tpeg_arena *arena)
{
    if (it->kind != ITEM_TEXT)
        return;
    uint8_t *text = or_exit(tpeg_arena_alloc(arena, 3 * it->size + 4));
    size_t size = 0;
    for (size_t i = 0; i < it->size; i++) {
        if (it->bytes[i] < 0x80)
            text[size++] = it->bytes[i];
        else if (it->bytes[i] >= 0xC0)
            size += tpeg_text_utf8(0xFFFD, text + size);
    }
    it->bytes = text;
    it->size = size;
}

static void exchange(item *a, item *b)
{
    int64_t number = a->number;
    a->number = b->number;
    b->number = number;
}

static bool is_optional_number(const item *it)
{
    return item_is_quantity(it) && !it->repeats && it->field->presence == TPEG_SELECTED;
}

static void swap_optional(item *group, tpeg_arena *arena)
{
    (void)arena;
    for (item *it = group->child; it && it->next; it = it->next) {
        item *next = it->next;
        if (is_optional_number(it) && is_optional_number(next) && next->field == it->field + 1) {
            exchange(it, next);
            it = next;
        }
    }
}

static void swap_coordinates(item *it, tpeg_arena *arena)
{
    (void)arena;
    if (it->next && (item_named(it, "longitude") || item_named(it, "wgs84Longitude")))
        exchange(it, it->next);
}

/* A selector that is only longer than it need be has a node too, so its bits must be read. */
static bool has_unknown_bit(const item *group)
{
    const tpeg_node *selector = tpeg_child(group->node, &tpeg_spare);
    unsigned data = group->type->selector == TPEG_BIT_ARRAY ? 0x7F : 0xFF;
    uint64_t known = group->type->selector_mask;
    for (size_t i = 0; selector && i < selector->size; i++, known >>= 7)
        if (selector->bytes[i] & data & ~known)
            return true;
    return false;
}

/* A structure has no length of its own, so it takes the component around it along. */
static bool is_unreadable(const item *group)
{
    for (const item *it = group->child; it; it = it->next)
        if (it->type->kind == TPEG_STRUCTURE && is_unreadable(it))
            return true;
    return has_unknown_bit(group);
}

static bool holds_message_id(const item *it)
{
    return tpeg_type_is(it->type, "mmc", "MMCTemplate") ||
           tpeg_type_is(it->type, "pti", "PublicTransportInformation");
}

static bool is_lost_component(const item *it, size_t rank)
{
    (void)rank;
    return it->type->kind == TPEG_COMPONENT && !holds_message_id(it) && is_unreadable(it);
}

static void keep_only_id(item *it, tpeg_arena *arena)
{
    (void)arena;
    if (it->child && holds_message_id(it) && is_unreadable(it))
        it->child->next = NULL;
}

const fault faults[] = {
    {"drop-negative", NULL, is_negative},
    {"signed-byte", sign_byte, NULL},
    {"low-16-bits", keep_16_bits, NULL},
    {"cap-100", NULL, is_past_100},
    {"signed-count", NULL, is_in_long_list},
    {"first-item-only", NULL, is_later_section},
    {"cut-127", cut_text, NULL},
    {"replacement", replace_characters, NULL},
    {"swap-optional", swap_optional, NULL},
    {"swap-coordinates", swap_coordinates, NULL},
    {"body-lost", keep_only_id, is_lost_component},
    {NULL, NULL, NULL},
};

static void drop_children(const fault *planted, item *group)
{
    enum { MAX_FIELDS = 320 };
    const tpeg_field *seen[MAX_FIELDS] = {0};
    size_t counts[MAX_FIELDS] = {0};
    for (item **link = &group->child; *link;) {
        item *it = *link;
        size_t slot = 0;
        while (slot < MAX_FIELDS - 1 && seen[slot] && seen[slot] != it->field)
            slot++;
        seen[slot] = it->field;
        if (planted->drops(it, counts[slot]++))
            *link = it->next;
        else
            link = &it->next;
    }
}

void fault_plant(const fault *planted, item *root, tpeg_arena *arena)
{
    for (item *it = root; it; it = item_walk(root, it)) {
        if (planted->change)
            planted->change(it, arena);
        if (planted->drops && it->child)
            drop_children(planted, it);
    }
}
