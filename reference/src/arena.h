/* Allocation inside the library. Each function gives NULL or false when memory runs out. */
#ifndef TPEGI_ARENA_H
#define TPEGI_ARENA_H

#include <tpeg/core.h>

enum { ARENA_ALIGNMENT = 8 };

/* Zeroed memory, for tpeg_free. */
void *tpeg__new(const tpeg_allocator *allocator, size_t size);
/* An array with room for one item more than `count`. On failure `items` stays valid. */
void *tpeg__grow(const tpeg_allocator *allocator, void *items, size_t *capacity, size_t count,
                 size_t item_size);

bool tpeg__arena_extend(tpeg_arena *arena, size_t size);

/* As tpeg_arena_alloc, but not zeroed, and inline for the decoder's nodes. */
static inline void *tpeg__arena_take(tpeg_arena *arena, size_t size)
{
    size = (size + ARENA_ALIGNMENT - 1) & ~(size_t)(ARENA_ALIGNMENT - 1);
    if (size > arena->left && !tpeg__arena_extend(arena, size))
        return NULL;
    void *memory = arena->next;
    arena->next += size;
    arena->left -= size;
    return memory;
}

#endif
