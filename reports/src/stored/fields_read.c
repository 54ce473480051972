#include <string.h>

#include "base/hex.h"
#include "report/fields.h"

static bool wrong(failure *why, const char *wanted)
{
    return failure_in_content(why, " must be %s", wanted);
}

bool fields_fail_within(failure *why, const char *key, size_t index)
{
    failure inner = *why;
    if (key)
        return failure_in_content(why, ".%s%s", key, inner.message);
    return failure_in_content(why, "[%zu]%s", index, inner.message);
}

static bool read_text(const json_t *value, const char **text, failure *why)
{
    *text = json_string_value(value);
    return (*text && strlen(*text) == json_string_length(value)) ||
           wrong(why, "a string with no NUL");
}

/* JSON Schema counts 1.0 as an integer. */
bool number_from_json(const json_t *value, uint64_t *number, failure *why)
{
    double real = json_is_number(value) ? json_number_value(value) : -1;
    *number = real >= 0 && real <= (double)FIELD_MAX_NUMBER ? (uint64_t)real : 0;
    return (double)*number == real || wrong(why, "a whole number from 0 to 2^53 - 1");
}

static bool read_choice(const json_t *value, const char *const *names, unsigned *choice,
                        failure *why)
{
    const char *text = NULL;
    if (!read_text(value, &text, why))
        return false;
    for (*choice = 0; names[*choice]; ++*choice)
        if (strcmp(names[*choice], text) == 0)
            return true;
    return failure_in_content(why, " has the unknown value \"%.40s\"", text);
}

static bool read_strings(memory_arena *scratch, const json_t *value, report_strings *strings,
                         failure *why)
{
    if (!json_is_array(value))
        return wrong(why, "an array");
    const char **items = arena_array(scratch, json_array_size(value), sizeof *items);
    *strings = (report_strings){items, json_array_size(value)};
    for (size_t i = 0; i < strings->count; i++)
        if (!read_text(json_array_get(value, i), &items[i], why))
            return fields_fail_within(why, NULL, i);
    return true;
}

static bool read_hex(memory_arena *scratch, const json_t *value, const void **result, size_t *size,
                     failure *why)
{
    const char *hex = json_string_value(value);
    *size = json_string_length(value) / 2;
    if (!hex || *size > REPORT_MAX_BYTES || json_string_length(value) % 2 ||
        hex_run(hex, hex + 2 * *size) != hex + 2 * *size)
        return failure_in_content(why, " must be at most %d bytes in hex", REPORT_MAX_BYTES);
    uint8_t *bytes = arena_array(scratch, *size, 1);
    hex_convert(hex, hex + 2 * *size, bytes);
    *result = bytes;
    return true;
}

bool fields_list_from_json(memory_arena *scratch, const record_layout *layout, const json_t *array,
                           const void **result, size_t *count, failure *why)
{
    if (!json_is_array(array))
        return wrong(why, "an array");
    *count = json_array_size(array);
    char *records = arena_array(scratch, *count, layout->size);
    *result = records;
    for (size_t i = 0; i < *count; i++)
        if (!fields_from_json(scratch, layout, json_array_get(array, i), records + i * layout->size,
                              why))
            return fields_fail_within(why, NULL, i);
    return true;
}

static bool read_field(memory_arena *scratch, const record_field *field, const json_t *value,
                       void *record, failure *why)
{
    void *member = (char *)record + field->offset;
    size_t *count = &MEMBER(size_t, record, field->count_offset);
    switch (field->kind) {
    case FIELD_LINE:
        return read_text(value, member, why);
    case FIELD_LINES:
        *count = json_string_length(value);
        return read_text(value, member, why);
    case FIELD_NUMBER:
        return number_from_json(value, member, why);
    case FIELD_FLAG:
        *(bool *)member = json_is_true(value);
        return json_is_boolean(value) || wrong(why, "true or false");
    case FIELD_CHOICE:
        return read_choice(value, field->names, member, why);
    case FIELD_STRINGS:
        return read_strings(scratch, value, member, why);
    case FIELD_HEX:
        return read_hex(scratch, value, member, count, why);
    case FIELD_JSON:
        *(const json_t **)member = value;
        return json_is_object(value) || wrong(why, "an object");
    case FIELD_RECORD:
        return fields_from_json(scratch, field->layout, value, member, why);
    case FIELD_POINTER:
        *(void **)member = arena_array(scratch, 1, field->layout->size);
        return fields_from_json(scratch, field->layout, value, *(void **)member, why);
    case FIELD_LIST:
        return fields_list_from_json(scratch, field->layout, value, member, count, why);
    }
    return false;
}

bool fields_from_json(memory_arena *scratch, const record_layout *layout, const json_t *object,
                      void *record, failure *why)
{
    if (!json_is_object(object))
        return wrong(why, "an object");
    for (const record_field *field = layout->fields; field->key; field++) {
        const json_t *value = json_object_get(object, field->key);
        if (!value && field->required)
            return failure_in_content(why, ".%s is missing", field->key);
        if (value && !read_field(scratch, field, value, record, why))
            return fields_fail_within(why, field->key, 0);
    }
    return true;
}
