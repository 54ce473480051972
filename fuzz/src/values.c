/* Changes to the value of one leaf. */
#include <string.h>

#include "state.h"

/* Routing has changes of its own, which keep more of the frame decodable. */
static bool is_number(const tpeg_node *node)
{
    const tpeg_type *type = tpeg_type_of(node);
    const tpeg_type *owner = node->field->owner;
    bool routes = owner && (owner->kind == TPEG_FRAME ||
                            (owner->kind == TPEG_COMPONENT_FRAME && node->field == owner->fields));
    return tpeg_holds_number(type) && type->kind != TPEG_FLAG && !node->raw && !routes;
}

static int64_t some_float(tpeg_mutator *state)
{
    static const uint32_t floats[] = {0x00000000, 0x80000000, 0x00000001, 0x3F800000, 0xBF800000,
                                      0x4F000000, 0x7F7FFFFF, 0x7F800000, 0xFF800000, 0x7FC00000};
    return floats[tpegm_below(state, COUNT_OF(floats))];
}

static int64_t some_number(tpeg_mutator *state, const tpeg_node *node, int64_t min, int64_t max)
{
    const tpeg_type *type = tpeg_type_of(node);
    int64_t beside = (int64_t)tpegm_below(state, 3) - 1;
    int64_t power = INT64_C(1) << tpegm_below(state, type->size ? 8U * type->size : 32);
    int64_t group = INT64_C(1) << (7 * (1 + tpegm_below(state, 4)) - type->is_signed);
    int64_t sign = type->is_signed && tpegm_one_in(state, 2) ? -1 : 1;
    const int64_t choices[] = {
        min,
        max,
        type->min + beside,
        type->max + beside,
        beside,
        sign * power + beside,
        sign * (type->kind == TPEG_MULTIBYTE ? group : (max + 1) / 2) + beside,
        node->number + (int64_t)tpegm_below(state, 9) - 4,
        node->number ^ power,
        (int64_t)tpegm_below(state, 32),
        min + (int64_t)tpeg_random_below(&state->random, (uint64_t)(max - min) + 1)};
    int64_t number = choices[tpegm_below(state, COUNT_OF(choices))];
    return number < min ? min : number > max ? max : number;
}

/* The engine has seen what the target compares with, so it may know a better number. */
static int64_t scrambled_number(tpeg_mutator *state, const tpeg_node *node, int64_t min,
                                int64_t max)
{
    uint32_t bits = (uint32_t)node->number;
    state->request.scramble((uint8_t *)&bits, sizeof bits, sizeof bits);
    int64_t number = min < 0 ? (int32_t)bits : (int64_t)bits;
    return number >= min && number <= max ? number : some_number(state, node, min, max);
}

bool tpegm_change_number(tpeg_mutator *state)
{
    tpeg_node *node = tpegm_pick(state, state->focus, is_number);
    if (!node)
        return false;
    int64_t min = 0, max = 0, before = node->number;
    tpeg_type_capacity(tpeg_type_of(node), &min, &max);
    min = node->field->presence == TPEG_NONZERO ? 1 : min;
    if (tpegm_one_in(state, 3)) {
        tpeg_node *valid =
            tpeg_sample(&state->arena, node->field, TPEG_FILL_RANDOM, &state->random);
        node->number = valid ? valid->number : before;
    } else if (tpeg_type_of(node)->kind == TPEG_FLOAT && tpegm_one_in(state, 2)) {
        node->number = some_float(state);
    } else if (state->request.scramble && tpegm_one_in(state, 4)) {
        node->number = scrambled_number(state, node, min, max);
    } else {
        node->number = some_number(state, node, min, max);
    }
    return node->number != before;
}

static bool change_booleans(tpeg_mutator *state, tpeg_node *node)
{
    bool bits[TPEG_MAX_BOOLEANS];
    size_t count = tpegm_some_size(state, TPEG_MAX_BOOLEANS);
    for (size_t i = 0; i < count; i++)
        bits[i] = tpegm_one_in(state, 2);
    return tpeg_set_booleans(&state->arena, node, bits, count);
}

#define TOKEN(table, bytes)                                                                        \
    {                                                                                              \
        bytes, sizeof(bytes) - 1, table                                                            \
    }

/* Text that decoders trip over, each with the character table in which it does, or 0 for any. */
static const struct {
    const char *bytes;
    size_t size;
    uint8_t table;
} tokens[] = {
    TOKEN(0, "%s%n"),
    TOKEN(0, "\0"),
    TOKEN(0, "\"\\"),
    TOKEN(0, "<&"),
    TOKEN(0, "\r\n"),
    TOKEN(0, "\xFF\x0F"),
    TOKEN(TPEG_UTF_8, "\xC3\xA4"),
    TOKEN(TPEG_UTF_8, "\xF0\x9F\x9A\x97"),
    TOKEN(TPEG_UTF_8, "\xC3"), /* cut short */
    TOKEN(TPEG_UTF_8, "\xE2\x82"),
    TOKEN(TPEG_UTF_8, "\xF0\x9F"),
    TOKEN(TPEG_UTF_8, "\xC0\x80"),         /* too long */
    TOKEN(TPEG_UTF_8, "\xED\xA0\x80"),     /* a surrogate */
    TOKEN(TPEG_UTF_8, "\xF4\x90\x80\x80"), /* past Unicode */
    TOKEN(TPEG_UTF_16, "\xD8\x00"),
    TOKEN(TPEG_UTF_16, "\xFE\xFF"),
    TOKEN(TPEG_UTF_32, "\x00\x11\x00\x00"),
};

static void insert_token(tpeg_mutator *state, tpeg_writer *text)
{
    size_t index = tpegm_below(state, COUNT_OF(tokens));
    size_t place = tpegm_one_in(state, 2) ? text->size : tpegm_below(state, text->size + 1);
    uint8_t *room = tpeg_write_room(text, place, tokens[index].size);
    if (room)
        memcpy(room, tokens[index].bytes, tokens[index].size);
    if (tokens[index].table && !tpegm_one_in(state, 4))
        tpegm_set_character_table(state, tokens[index].table);
}

static void resize(tpeg_mutator *state, tpeg_writer *text, size_t size)
{
    size_t added = size > text->size ? size - text->size : 0;
    uint8_t *room = tpeg_write_room(text, text->size, added);
    if (room)
        memset(room, tpegm_one_in(state, 4) ? (int)tpegm_below(state, 256) : 'w', added);
    text->size = size < text->size ? size : text->size;
}

/* The bytes of wire details and of damaged parts hold lengths, which only a defect may break. */
static bool is_content_bytes(const tpeg_node *node)
{
    return tpegm_is_bytes(node) && !node->raw && node->field->name[0] != '_';
}

bool tpegm_change_bytes(tpeg_mutator *state)
{
    tpeg_node *node = tpegm_pick(state, state->focus, is_content_bytes);
    if (!node)
        return false;
    const tpeg_type *type = tpeg_type_of(node);
    if (type->kind == TPEG_BOOLEANS)
        return change_booleans(state, node);
    size_t most = type->prefix == TPEG_PREFIX_U8 ? UINT8_MAX : UINT16_MAX;
    most = most < state->request.max_size ? most : state->request.max_size;
    tpeg_writer *text = tpegm_scratch(state);
    tpeg_write_bytes(text, node->bytes, node->size);
    size_t way = tpegm_below(state, 3);
    if (way == 0)
        resize(state, text, tpegm_one_in(state, 4) ? 0 : tpegm_some_size(state, most));
    else if (way == 1)
        insert_token(state, text);
    else
        tpegm_scramble(state, text, most);
    text->size = text->size < most ? text->size : most;
    return tpegm_take_scratch(state, node);
}

static bool has_multibyte(const tpeg_node *node)
{
    const tpeg_type *type = tpeg_type_of(node);
    return !node->raw && (type->kind == TPEG_MULTIBYTE || type->prefix == TPEG_PREFIX_MULTIBYTE);
}

bool tpegm_change_width(tpeg_mutator *state)
{
    tpeg_node *node = tpegm_pick(state, state->focus, has_multibyte);
    if (!node)
        return false;
    bool of_attributes = tpeg_type_of(node)->kind == TPEG_COMPONENT && tpegm_one_in(state, 2);
    *(of_attributes ? &node->attr_width : &node->width) =
        (uint8_t)(2 + tpegm_below(state, TPEG_MULTIBYTE_MAX - 1));
    return true;
}
