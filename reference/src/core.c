#include <stdalign.h>
#include <stdlib.h>
#include <string.h>

#include "arena.h"

enum { FIRST_BLOCK = 4096, LARGEST_BLOCK = 262144 };

struct tpeg_arena_block {
    struct tpeg_arena_block *next;
    size_t size;
    alignas(ARENA_ALIGNMENT) uint8_t bytes[];
};

const char *tpeg_status_text(tpeg_status status)
{
    static const char *const texts[] = {
        [TPEG_OK] = "no error",
        [TPEG_NO_MEMORY] = "out of memory",
        [TPEG_MALFORMED] = "malformed input",
        [TPEG_INVALID] = "invalid value",
        [TPEG_LIMIT] = "past a limit",
        [TPEG_STOPPED] = "stopped by the caller",
    };
    return status <= TPEG_STOPPED ? texts[status] : "unknown status";
}

void *tpeg_resize(const tpeg_allocator *allocator, void *block, size_t size)
{
    if (allocator)
        return allocator->resize(allocator->context, block, size);
    if (size > 0)
        return realloc(block, size);
    free(block);
    return NULL;
}

void tpeg_free(const tpeg_allocator *allocator, void *block)
{
    if (block)
        tpeg_resize(allocator, block, 0);
}

void *tpeg__new(const tpeg_allocator *allocator, size_t size)
{
    void *block = tpeg_resize(allocator, NULL, size);
    return block ? memset(block, 0, size) : NULL;
}

void *tpeg__grow(const tpeg_allocator *allocator, void *items, size_t *capacity, size_t count,
                 size_t item_size)
{
    if (count < *capacity)
        return items;
    size_t larger = *capacity ? *capacity * 2 : 16;
    void *grown = tpeg_resize(allocator, items, larger * item_size);
    if (grown)
        *capacity = larger;
    return grown;
}

static void free_blocks(const tpeg_allocator *allocator, struct tpeg_arena_block *block)
{
    while (block) {
        struct tpeg_arena_block *next = block->next;
        tpeg_free(allocator, block);
        block = next;
    }
}

bool tpeg__arena_extend(tpeg_arena *arena, size_t size)
{
    struct tpeg_arena_block *block = arena->spare;
    if (block && block->size >= size) {
        arena->spare = block->next;
    } else {
        /* Spare blocks that do not fit are dropped, or a long run would hoard them. */
        free_blocks(arena->allocator, arena->spare);
        arena->spare = NULL;
        size_t wanted = arena->blocks ? arena->blocks->size * 2 : FIRST_BLOCK;
        wanted = wanted > LARGEST_BLOCK ? LARGEST_BLOCK : wanted;
        wanted = wanted < size ? size : wanted;
        block = tpeg_resize(arena->allocator, NULL, sizeof *block + wanted);
        if (!block)
            return false;
        block->size = wanted;
    }
    block->next = arena->blocks;
    arena->blocks = block;
    arena->next = block->bytes;
    arena->left = block->size;
    return true;
}

void *tpeg_arena_alloc(tpeg_arena *arena, size_t size)
{
    if (size > SIZE_MAX / 2)
        return NULL;
    void *memory = tpeg__arena_take(arena, size > 0 ? size : 1);
    return memory ? memset(memory, 0, size) : NULL;
}

void *tpeg_arena_copy(tpeg_arena *arena, const void *bytes, size_t size)
{
    void *copy = size < SIZE_MAX ? tpeg_arena_alloc(arena, size + 1) : NULL;
    return copy && size > 0 ? memcpy(copy, bytes, size) : copy;
}

void tpeg_arena_reset(tpeg_arena *arena)
{
    while (arena->blocks) {
        struct tpeg_arena_block *block = arena->blocks;
        arena->blocks = block->next;
        block->next = arena->spare;
        arena->spare = block;
    }
    arena->next = NULL;
    arena->left = 0;
}

void tpeg_arena_free(tpeg_arena *arena)
{
    tpeg_arena_reset(arena);
    free_blocks(arena->allocator, arena->spare);
    arena->spare = NULL;
}
