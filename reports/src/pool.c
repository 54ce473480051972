#include "pool.h"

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

struct pool_block {
    struct pool_block *next;
    size_t used, capacity;
    unit units[];
};

void *pool_array(memory_pool *pool, size_t count, size_t size)
{
    size_t units = count * size / sizeof(unit) + 1;
    struct pool_block *block = pool->blocks;
    if (!block || block->capacity - block->used < units) {
        size_t capacity = units > BLOCK_UNITS ? units : BLOCK_UNITS;
        block = xcalloc(1, sizeof *block + capacity * sizeof(unit));
        block->capacity = capacity;
        block->next = pool->blocks;
        pool->blocks = block;
    }
    block->used += units;
    return &block->units[block->used - units];
}

void *pool_copy(memory_pool *pool, const void *items, size_t count, size_t size)
{
    void *copy = pool_array(pool, count, size);
    return count ? memcpy(copy, items, count * size) : copy;
}

const char *pool_format(memory_pool *pool, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = pool_array(pool, size, 1);
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

const json_t *pool_keep(memory_pool *pool, json_t *value)
{
    if (!value)
        return NULL;
    if (!pool->values)
        pool->values = json_array();
    return json_array_append_new(pool->values, value) == 0 ? value : NULL;
}

void pool_free(memory_pool *pool)
{
    while (pool->blocks) {
        struct pool_block *next = pool->blocks->next;
        free(pool->blocks);
        pool->blocks = next;
    }
    json_decref(pool->values);
    pool->values = NULL;
}
