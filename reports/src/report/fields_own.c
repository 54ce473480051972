#include <string.h>

#include "report/fields.h"
#include "report/visible.h"

static void own_strings(memory_arena *arena, report_strings *strings)
{
    const char **items = arena_array(arena, strings->count, sizeof *items);
    for (size_t i = 0; i < strings->count; i++)
        items[i] = visible_line(arena, strings->items[i]);
    strings->items = items;
}

static void *own_records(memory_arena *arena, const record_layout *layout, const void *records,
                         size_t count)
{
    char *copy = arena_copy(arena, records, count, layout->size);
    for (size_t i = 0; i < count; i++)
        fields_own(arena, layout, copy + i * layout->size);
    return copy;
}

static void own_field(memory_arena *arena, const record_field *field, void *record)
{
    void *member = (char *)record + field->offset;
    const char **text = member;
    const void **pointer = member;
    size_t *count = &MEMBER(size_t, record, field->count_offset);
    switch (field->kind) {
    case FIELD_LINE:
        *text = visible_line(arena, *text);
        break;
    case FIELD_LINES:
        *text = visible_lines(arena, *text, *count, REPORT_MAX_OUTPUT);
        *count = strlen(*text);
        break;
    case FIELD_NUMBER:
        if (*(uint64_t *)member > FIELD_MAX_NUMBER)
            *(uint64_t *)member = FIELD_MAX_NUMBER;
        break;
    case FIELD_FLAG:
    case FIELD_CHOICE:
        break;
    case FIELD_STRINGS:
        own_strings(arena, member);
        break;
    case FIELD_HEX:
        *pointer = arena_copy(arena, *pointer, *count, 1);
        break;
    case FIELD_JSON:
        *pointer = visible_object(arena, *pointer);
        break;
    case FIELD_RECORD:
        fields_own(arena, field->layout, member);
        break;
    case FIELD_POINTER:
        *pointer = *pointer ? own_records(arena, field->layout, *pointer, 1) : NULL;
        break;
    case FIELD_LIST:
        *pointer = *count ? own_records(arena, field->layout, *pointer, *count) : NULL;
        break;
    }
}

void fields_own(memory_arena *arena, const record_layout *layout, void *record)
{
    for (const record_field *field = layout->fields; field->key; field++)
        own_field(arena, field, record);
}
