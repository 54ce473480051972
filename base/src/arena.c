#include "base/arena.h"

#include "base/memory.h"

#include <string.h>

void *arena_array(memory_arena *arena, size_t count, size_t size)
{
    return must(tpeg_arena_alloc(&arena->blocks, count * size));
}

void *arena_copy(memory_arena *arena, const void *items, size_t count, size_t size)
{
    void *copy = arena_array(arena, count, size);
    return count ? memcpy(copy, items, count * size) : copy;
}

const char *arena_vformat(memory_arena *arena, const char *format, va_list arguments)
{
    char *text = xvprintf(format, arguments);
    const char *copy = arena_copy(arena, text, strlen(text) + 1, 1);
    free(text);
    return copy;
}

const char *arena_format(memory_arena *arena, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *text = arena_vformat(arena, format, arguments);
    va_end(arguments);
    return text;
}

const json_t *arena_keep(memory_arena *arena, json_t *value)
{
    if (!value)
        return NULL;
    if (!arena->values)
        arena->values = json_array();
    return must(json_array_append_new(arena->values, value) == 0 ? value : NULL);
}

void arena_free(memory_arena *arena)
{
    tpeg_arena_free(&arena->blocks);
    json_decref(arena->values);
    arena->values = NULL;
}
