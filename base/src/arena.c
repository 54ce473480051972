#include "base/arena.h"

#include <stdalign.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

enum { BLOCK_UNITS = 16384 };

typedef struct {
    alignas(max_align_t) char bytes[alignof(max_align_t)];
} unit;

struct arena_block {
    struct arena_block *next;
    size_t used, capacity;
    unit units[];
};

void *arena_array(memory_arena *arena, size_t count, size_t size)
{
    size_t units = count * size / sizeof(unit) + 1;
    struct arena_block *block = arena->blocks;
    if (!block || block->capacity - block->used < units) {
        size_t capacity = units > BLOCK_UNITS ? units : BLOCK_UNITS;
        block = xcalloc(1, sizeof *block + capacity * sizeof(unit));
        block->capacity = capacity;
        block->next = arena->blocks;
        arena->blocks = block;
    }
    block->used += units;
    return &block->units[block->used - units];
}

void *arena_copy(memory_arena *arena, const void *items, size_t count, size_t size)
{
    void *copy = arena_array(arena, count, size);
    return count ? memcpy(copy, items, count * size) : copy;
}

const char *arena_format(memory_arena *arena, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = arena_array(arena, size, 1);
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

const json_t *arena_keep(memory_arena *arena, json_t *value)
{
    if (!value)
        return NULL;
    if (!arena->values)
        arena->values = json_array();
    return json_array_append_new(arena->values, value) == 0 ? value : NULL;
}

void arena_free(memory_arena *arena)
{
    while (arena->blocks) {
        struct arena_block *next = arena->blocks->next;
        free(arena->blocks);
        arena->blocks = next;
    }
    json_decref(arena->values);
    arena->values = NULL;
}
