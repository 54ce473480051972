#include "form/leaf.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"

enum { FLOAT_DIGITS = 9 };

#define PLAIN_NAN UINT32_C(0x7FC00000)
#define FLOAT_OVERFLOW 0x1.ffffffp127 /* the least number that rounds to infinity */

uint8_t leaf_character_table(const form *state, const tpeg_node *node)
{
    const tpeg_node *frame = tpeg_enclosing(node, TPEG_COMPONENT_FRAME);
    return frame ? frame->character_table : state->character_table;
}

static uint32_t bits_of(float value)
{
    uint32_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

/* The shortest decimal that gives the same single-precision number. */
static json_t *write_float(uint32_t bits, bool *unusual)
{
    float value = 0;
    memcpy(&value, &bits, sizeof value);
    *unusual = isnan(value) && bits != PLAIN_NAN;
    if (isnan(value))
        return json_string("NaN");
    if (isinf(value))
        return json_string(value > 0 ? "Infinity" : "-Infinity");
    for (int digits = 1;; digits++) {
        char text[32];
        (void)snprintf(text, sizeof text, "%.*g", digits, (double)value);
        double shorter = strtod(text, NULL);
        if (digits == FLOAT_DIGITS || bits_of((float)shorter) == bits)
            return json_real(shorter);
    }
}

static json_t *write_number(const tpeg_node *node)
{
    const tpeg_type *type = tpeg_type_of(node);
    char text[TPEG_TIME_TEXT];
    if (type->kind == TPEG_FLAG)
        return json_boolean(node->number);
    if (type->display == TPEG_SHOW_BOOLEAN && (node->number == 1 || node->number == 2))
        return json_boolean(node->number == 1);
    if (type->display == TPEG_SHOW_TIME)
        tpeg_time_format((uint32_t)node->number, text);
    else if (type->display == TPEG_SHOW_SID)
        tpeg_sid_format((uint32_t)node->number, text);
    else
        return json_integer(node->number + type->bias);
    return json_string_nocheck(text);
}

static json_t *write_string(form *state, const tpeg_node *node, bool *unusual)
{
    unsigned flaws = 0;
    state->scratch.size = 0;
    tpeg_status status = tpeg_text_decode(&state->text, leaf_character_table(state, node),
                                          node->bytes, node->size, &state->scratch, &flaws);
    if (status == TPEG_NO_MEMORY)
        out_of_memory();
    *unusual = status != TPEG_OK || flaws & TPEG_TEXT_INVALID;
    return json_stringn_nocheck(state->scratch.size ? (const char *)state->scratch.bytes : "",
                                state->scratch.size);
}

static json_t *write_booleans(const tpeg_node *node, bool *unusual)
{
    bool bits[TPEG_MAX_BOOLEANS];
    size_t count = tpeg_get_booleans(node, bits);
    json_t *list = must(json_array());
    for (size_t i = 0; i < count; i++)
        json_array_append_new(list, json_boolean(bits[i]));
    tpeg_arena arena = {0};
    tpeg_node plain = {.field = node->field};
    must(tpeg_set_booleans(&arena, &plain, bits, count));
    *unusual = plain.size != node->size || memcmp(plain.bytes, node->bytes, node->size) != 0;
    tpeg_arena_free(&arena);
    return list;
}

json_t *leaf_write(form *state, const tpeg_node *node, bool *unusual)
{
    tpeg_kind kind = tpeg_type_of(node)->kind;
    bool odd = false;
    json_t *value = NULL;
    if (kind == TPEG_FLOAT)
        value = write_float((uint32_t)node->number, &odd);
    else if (kind == TPEG_STRING)
        value = write_string(state, node, &odd);
    else if (kind == TPEG_BYTES)
        value = hex_json(node->bytes, node->size);
    else if (kind == TPEG_BOOLEANS)
        value = write_booleans(node, &odd);
    else
        value = write_number(node);
    if (unusual)
        *unusual = odd || node->width > 0;
    return must(value);
}

/* The text of a string that has no NUL in it, or "". */
static const char *text_of(const json_t *value)
{
    const char *text = json_string_value(value);
    return text && strlen(text) == json_string_length(value) ? text : "";
}

static bool read_float(form *state, tpeg_node *node, const json_t *value)
{
    const char *word = text_of(value);
    if (strcmp(word, "NaN") == 0)
        node->number = PLAIN_NAN;
    else if (strcmp(word + (word[0] == '-'), "Infinity") == 0)
        node->number = bits_of(word[0] == '-' ? -INFINITY : INFINITY);
    else if (json_is_number(value) && fabs(json_number_value(value)) < FLOAT_OVERFLOW)
        node->number = bits_of((float)json_number_value(value));
    else
        return form_expected(state, node, "a single-precision number", value);
    return true;
}

static bool read_integer(form *state, tpeg_node *node, const json_t *value)
{
    const tpeg_type *type = tpeg_type_of(node);
    int64_t min = 0;
    int64_t max = 0;
    tpeg_type_capacity(type, &min, &max);
    min += type->bias + (node->field->presence == TPEG_NONZERO);
    max += type->bias;
    double number = json_number_value(value); /* exact for all that fits */
    if (json_is_number(value) && number >= (double)min && number <= (double)max &&
        !(number > floor(number))) {
        node->number = (int64_t)number - type->bias;
        return true;
    }
    char wanted[80];
    (void)snprintf(wanted, sizeof wanted, "an integer from %" PRId64 " to %" PRId64, min, max);
    return form_expected(state, node, wanted, value);
}

static bool read_number(form *state, tpeg_node *node, const json_t *value)
{
    const tpeg_type *type = tpeg_type_of(node);
    uint32_t number = 0;
    if (type->kind == TPEG_FLAG || (type->display == TPEG_SHOW_BOOLEAN && !json_is_number(value))) {
        if (!json_is_boolean(value))
            return form_expected(state, node, "true or false", value);
        number = type->kind == TPEG_FLAG ? 0 : 2;
        number = json_is_true(value) ? 1 : number;
    } else if (type->display == TPEG_SHOW_TIME) {
        if (!tpeg_time_parse_loose(text_of(value), &number))
            return form_expected(state, node,
                                 "a time from 1970 to 2106 as \"2026-03-01T10:28:13Z\"", value);
    } else if (type->display == TPEG_SHOW_SID) {
        if (!tpeg_sid_parse(text_of(value), &number))
            return form_expected(state, node, "a service id as \"0.130.77\"", value);
    } else {
        return read_integer(state, node, value);
    }
    node->number = number;
    return true;
}

static bool read_string(form *state, const tpeg_node *node, const json_t *value)
{
    if (!json_is_string(value))
        return form_expected(state, node, "a string", value);
    uint8_t table = leaf_character_table(state, node);
    tpeg_status status = tpeg_text_encode(&state->text, table, json_string_value(value),
                                          json_string_length(value), &state->scratch);
    if (status == TPEG_NO_MEMORY)
        out_of_memory();
    const char *name = tpeg_text_table_name(tpeg_text_table_name(table) ? table : TPEG_LATIN_1);
    return status == TPEG_OK ||
           form_fail(state, node,
                     "the text has a character that %s lacks; a GST1 with characterTable 125 "
                     "makes the service UTF-8",
                     name);
}

static bool read_booleans(form *state, tpeg_arena *arena, tpeg_node *node, const json_t *value)
{
    bool bits[TPEG_MAX_BOOLEANS];
    size_t count = json_array_size(value);
    if (!json_is_array(value) || count > TPEG_MAX_BOOLEANS)
        return form_expected(state, node, "an array of at most 1,024 Booleans", value);
    for (size_t i = 0; i < count; i++) {
        if (!json_is_boolean(json_array_get(value, i)))
            return form_expected(state, node, "true or false", json_array_get(value, i));
        bits[i] = json_is_true(json_array_get(value, i));
    }
    return must(tpeg_set_booleans(arena, node, bits, count));
}

bool leaf_read(form *state, tpeg_arena *arena, tpeg_node *node, const json_t *value)
{
    const tpeg_type *type = tpeg_type_of(node);
    if (type->kind == TPEG_FLOAT)
        return read_float(state, node, value);
    if (tpeg_holds_number(type))
        return read_number(state, node, value);
    if (type->kind == TPEG_BOOLEANS)
        return read_booleans(state, arena, node, value);
    state->scratch.size = 0;
    if (type->kind == TPEG_STRING && !read_string(state, node, value))
        return false;
    if (type->kind != TPEG_STRING && !form_read_hex(value, &state->scratch))
        return form_expected(state, node, "pairs of hex digits", value);
    return must(tpeg_set_bytes(arena, node, state->scratch.bytes, state->scratch.size));
}
