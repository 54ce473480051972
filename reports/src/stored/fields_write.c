#include <string.h>

#include "base/hex.h"
#include "base/memory.h"
#include "report/fields.h"

json_t *strings_to_json(report_strings strings)
{
    json_t *array = must(json_array());
    for (size_t i = 0; i < strings.count; i++)
        if (json_array_append_new(array, json_string_nocheck(strings.items[i])) != 0)
            out_of_memory();
    return array;
}

static json_t *records_to_json(const record_layout *layout, const char *records, size_t count)
{
    json_t *array = must(json_array());
    for (size_t i = 0; i < count; i++)
        if (json_array_append_new(array, fields_to_json(layout, records + i * layout->size)) != 0)
            out_of_memory();
    return array;
}

static bool is_empty(const record_field *field, const void *record)
{
    switch (field->kind) {
    case FIELD_LINE:
    case FIELD_LINES:
        return !*MEMBER(const char *, record, field->offset);
    case FIELD_NUMBER:
        return !MEMBER(uint64_t, record, field->offset);
    case FIELD_FLAG:
        return !MEMBER(bool, record, field->offset);
    case FIELD_CHOICE:
        return !MEMBER(unsigned, record, field->offset);
    case FIELD_STRINGS:
        return !MEMBER(report_strings, record, field->offset).count;
    case FIELD_JSON:
    case FIELD_POINTER:
    case FIELD_LIST:
        return !MEMBER(const void *, record, field->offset);
    default:
        return false;
    }
}

static json_t *field_to_json(const record_field *field, const void *record)
{
    const void *member = (const char *)record + field->offset;
    const void *const *pointer = member;
    const size_t *count = &MEMBER(size_t, record, field->count_offset);
    switch (field->kind) {
    case FIELD_LINE:
    case FIELD_LINES:
        return json_string_nocheck(*pointer);
    case FIELD_NUMBER:
        return json_integer((json_int_t)MEMBER(uint64_t, record, field->offset));
    case FIELD_FLAG:
        return json_boolean(*(const bool *)member);
    case FIELD_CHOICE:
        return json_string_nocheck(field->names[*(const unsigned *)member]);
    case FIELD_STRINGS:
        return strings_to_json(*(const report_strings *)member);
    case FIELD_HEX:
        return hex_json(*pointer, *count);
    case FIELD_JSON:
        return json_deep_copy(*pointer);
    case FIELD_RECORD:
        return fields_to_json(field->layout, member);
    case FIELD_POINTER:
        return fields_to_json(field->layout, *pointer);
    case FIELD_LIST:
        return records_to_json(field->layout, *pointer, *count);
    }
    return NULL;
}

json_t *fields_to_json(const record_layout *layout, const void *record)
{
    json_t *object = must(json_object());
    for (const record_field *field = layout->fields; field->key; field++)
        if ((field->required || !is_empty(field, record)) &&
            json_object_set_new_nocheck(object, field->key, field_to_json(field, record)) != 0)
            out_of_memory();
    return object;
}
