#include "base/json_writer.h"

#include "base/memory.h"

#include <stdbool.h>
#include <string.h>

static int add_text(const char *text, size_t size, void *out)
{
    buffer_add(out, text, size);
    return 0;
}

void json_write_with(buffer *out, const json_t *value, size_t flags)
{
    if (json_dump_callback(value, add_text, out, flags) != 0)
        out_of_memory();
}

static bool needs_escapes(const char *text, size_t size)
{
    bool found = false;
    for (size_t i = 0; i < size; i++)
        found |= (unsigned char)text[i] < ' ' || text[i] == '"' || text[i] == '\\';
    return found;
}

static void write_string(buffer *out, const char *text, size_t size)
{
    if (needs_escapes(text, size)) {
        json_t *string = must(json_stringn_nocheck(text, size));
        json_write_with(out, string, JSON_ENCODE_ANY);
        json_decref(string);
        return;
    }
    buffer_putc(out, '"');
    buffer_add(out, text, size);
    buffer_putc(out, '"');
}

static void write_natural(buffer *out, json_int_t number)
{
    char text[24], *first = text + sizeof text;
    do {
        *--first = (char)('0' + number % 10);
        number /= 10;
    } while (number > 0);
    buffer_add(out, first, (size_t)(text + sizeof text - first));
}

void json_write_members(buffer *out, const json_t *object, unsigned digits)
{
    json_t *members = (json_t *)object; /* Jansson has no iterator for a constant */
    size_t start = out->size;
    for (void *at = json_object_iter(members); at; at = json_object_iter_next(members, at)) {
        if (out->size > start)
            buffer_putc(out, ',');
        const char *key = json_object_iter_key(at);
        write_string(out, key, strlen(key));
        buffer_putc(out, ':');
        json_write(out, json_object_iter_value(at), digits);
    }
}

void json_write(buffer *out, const json_t *value, unsigned digits)
{
    if (json_is_object(value)) {
        buffer_putc(out, '{');
        json_write_members(out, value, digits);
        buffer_putc(out, '}');
    } else if (json_is_array(value)) {
        buffer_putc(out, '[');
        for (size_t i = 0; i < json_array_size(value); i++) {
            if (i > 0)
                buffer_putc(out, ',');
            json_write(out, json_array_get(value, i), digits);
        }
        buffer_putc(out, ']');
    } else if (json_is_string(value)) {
        write_string(out, json_string_value(value), json_string_length(value));
    } else if (json_is_integer(value) && json_integer_value(value) >= 0) {
        write_natural(out, json_integer_value(value));
    } else if (json_is_boolean(value)) {
        buffer_puts(out, json_is_true(value) ? "true" : "false");
    } else {
        json_write_with(out, value, JSON_ENCODE_ANY | JSON_REAL_PRECISION(digits));
    }
}
