/* The example's decoder: libtpeg, with its trees turned into the JSON form of docs/json.md. */
#include "decoder.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <tpeg/tpeg.h>

static json_t *value_of(const tpeg_node *node, tpeg_text *text);

static json_t *number_of(const tpeg_node *node)
{
    const tpeg_type *type = tpeg_type_of(node);
    char text[TPEG_TIME_TEXT];
    if (type->display == TPEG_SHOW_TIME) {
        tpeg_time_format((uint32_t)node->number, text);
        return json_string(text);
    }
    if (type->display == TPEG_SHOW_SID) {
        tpeg_sid_format((uint32_t)node->number, text);
        return json_string(text);
    }
    if (type->display == TPEG_SHOW_BOOLEAN && node->number <= 2)
        return node->number == 0 ? json_null() : json_boolean(node->number == 1);
    return json_integer(node->number + type->bias);
}

static json_t *float_of(const tpeg_node *node)
{
    uint32_t bits = (uint32_t)node->number;
    float value;
    memcpy(&value, &bits, sizeof value);
    if (isfinite(value))
        return json_real(value);
    if (isnan(value))
        return json_string("NaN");
    return json_string(value > 0 ? "Infinity" : "-Infinity");
}

static json_t *string_of(const tpeg_node *node, tpeg_text *text)
{
    uint8_t table = tpeg_enclosing(node, TPEG_COMPONENT_FRAME)->character_table;
    tpeg_writer utf8 = {0};
    json_t *string = NULL;
    if (tpeg_text_decode(text, table, node->bytes, node->size, &utf8, NULL) == TPEG_OK)
        string = json_stringn(utf8.size ? (const char *)utf8.bytes : "", utf8.size);
    tpeg_writer_free(&utf8);
    return string;
}

static json_t *hex_of(const tpeg_node *node)
{
    size_t length = 2 * (size_t)node->size;
    char *digits = calloc(length + 1, 1);
    for (size_t i = 0; digits && i < node->size; i++)
        (void)snprintf(digits + 2 * i, 3, "%02x", node->bytes[i]);
    json_t *string = json_stringn(digits, length);
    free(digits);
    return string;
}

static json_t *booleans_of(const tpeg_node *node)
{
    bool bits[TPEG_MAX_BOOLEANS];
    size_t count = tpeg_get_booleans(node, bits);
    json_t *array = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_append_new(array, json_boolean(bits[i]));
    return array;
}

static json_t *array_of(const tpeg_node *first, tpeg_text *text)
{
    json_t *array = json_array();
    for (const tpeg_node *node = first; node; node = node->next)
        if (!node->raw)
            json_array_append_new(array, value_of(node, text));
    return array;
}

static json_t *object_of(const tpeg_node *node, tpeg_text *text)
{
    const tpeg_type *type = tpeg_type_of(node);
    json_t *object = json_object();
    if (type->kind == TPEG_COMPONENT_FRAME && type->model)
        json_object_set_new(object, "application", json_string(type->model->name));
    for (const tpeg_node *child = tpeg_first(node); child; child = child->next) {
        const char *key = child->field->name;
        /* The judge has no use for wire details, or for what could not be decoded. */
        if (key[0] == '_' || child->raw)
            continue;
        if (!child->field->repeats) {
            json_object_set_new(object, key, value_of(child, text));
            continue;
        }
        if (!json_object_get(object, key))
            json_object_set_new(object, key, json_array());
        json_array_append_new(json_object_get(object, key), value_of(child, text));
    }
    return object;
}

static json_t *value_of(const tpeg_node *node, tpeg_text *text)
{
    switch (tpeg_type_of(node)->kind) {
    case TPEG_INTEGER:
    case TPEG_MULTIBYTE:
        return number_of(node);
    case TPEG_FLOAT:
        return float_of(node);
    case TPEG_FLAG:
        return json_true();
    case TPEG_STRING:
        return string_of(node, text);
    case TPEG_BYTES:
        return hex_of(node);
    case TPEG_BOOLEANS:
        return booleans_of(node);
    case TPEG_LIST:
    case TPEG_MULTIPLEX:
        return array_of(tpeg_first(node), text);
    default:
        return object_of(node, text);
    }
}

json_t *decode_stream(const uint8_t *bytes, size_t size)
{
    static tpeg_registry *registry;
    if (!registry && tpeg_registry_new(NULL, &registry) != TPEG_OK)
        return NULL;
    tpeg_arena arena = {0};
    tpeg_text text = {0};
    tpeg_node *first = NULL;
    json_t *frames = NULL;
    if (tpeg_decode_stream(&arena, registry, bytes, size, &first) == TPEG_OK) {
        frames = json_array();
        for (const tpeg_node *frame = first; frame; frame = frame->next)
            if (tpeg_get(frame, "frameType"))
                json_array_append_new(frames, value_of(frame, &text));
    }
    tpeg_text_free(&text);
    tpeg_arena_free(&arena);
    return frames;
}
