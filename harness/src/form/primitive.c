#include "form/primitive.h"

#include <string.h>

#include "base/memory.h"
#include "form/leaf.h"

static bool is(const char *type, const char *name)
{
    return strcmp(type, name) == 0;
}

static const tpeg_type *modelled(const tpeg_registry *registry, const char *name)
{
    const tpeg_type *type = tpeg_find_type(registry, name);
    return type && type->kind <= TPEG_CHOICE ? type : NULL;
}

bool primitive_exists(const tpeg_registry *registry, const char *type)
{
    return is(type, "CRC") || is(type, "NumericalMagnitude") || is(type, "BitArray") ||
           modelled(registry, type);
}

static json_t *decode_bit_array(tpeg_reader *reader)
{
    tpeg_reader array = tpeg_read_bit_array(reader);
    json_t *set = must(json_array());
    for (size_t bit = 0; bit < 7 * tpeg_left(&array); bit++)
        if (tpeg_bit_array_get(array.at, tpeg_left(&array), bit))
            json_array_append_new(set, json_integer((json_int_t)bit));
    return set;
}

json_t *primitive_decode(form *state, const char *type, const uint8_t *bytes, size_t size)
{
    if (is(type, "CRC"))
        return json_integer(tpeg_crc(bytes, size));
    tpeg_reader reader = tpeg_reader_of(bytes, size);
    json_t *value = NULL;
    if (is(type, "NumericalMagnitude")) {
        value = json_integer(tpeg_numag_value((uint8_t)tpeg_read_uint(&reader, 1)));
    } else if (is(type, "BitArray")) {
        value = decode_bit_array(&reader);
    } else if (modelled(state->registry, type)) {
        tpeg_arena arena = {0};
        tpeg_node *node = NULL;
        if (tpeg_decode(&arena, modelled(state->registry, type)->value, &reader, &node, NULL) ==
            TPEG_OK)
            value = form_write(state, node);
        tpeg_arena_free(&arena);
    }
    if (!reader.failed && tpeg_left(&reader) == 0)
        return value;
    json_decref(value);
    return NULL;
}

static bool encode_bit_array(const json_t *set, tpeg_writer *out)
{
    bool bits[TPEG_MAX_BOOLEANS] = {0};
    for (size_t i = 0; i < json_array_size(set); i++) {
        const json_t *bit = json_array_get(set, i);
        json_int_t number = json_integer_value(bit);
        if (!json_is_integer(bit) || number < 0 || number >= TPEG_MAX_BOOLEANS)
            return false;
        bits[number] = true;
    }
    tpeg_write_bit_array(out, bits, TPEG_MAX_BOOLEANS);
    return json_is_array(set);
}

bool primitive_encode(form *state, const char *type, const json_t *value, tpeg_writer *out)
{
    const tpeg_node root = {.field = &tpeg_frame};
    if (is(type, "BitArray"))
        return encode_bit_array(value, out) ||
               form_expected(state, &root, "an array of bit numbers below 1,024", value);
    if (is(type, "NumericalMagnitude")) {
        json_int_t quantity = json_integer_value(value);
        if (!json_is_integer(value) || quantity < 0 || quantity > tpeg_numag_value(UINT8_MAX))
            return form_expected(state, &root, "a quantity from 0 to 3,000,000", value);
        tpeg_write_uint(out, tpeg_numag_code((uint32_t)quantity), 1);
        return true;
    }
    if (!modelled(state->registry, type))
        return form_fail(state, &root, "this type cannot be encoded");
    tpeg_arena arena = {0};
    const tpeg_node *node = form_read(state, &arena, modelled(state->registry, type)->value, value);
    bool encoded = node && tpeg_encode(node, out, NULL, &state->error) == TPEG_OK;
    tpeg_arena_free(&arena);
    return encoded;
}
