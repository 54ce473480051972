/* libtpeg's arena for the command: it never fails, and can hold JSON values too.
 * A zeroed arena is ready for use. */
#ifndef BASE_ARENA_H
#define BASE_ARENA_H

#include <jansson.h>
#include <tpeg/core.h>

typedef struct {
    tpeg_arena blocks;
    json_t *values;
} memory_arena;

void *arena_array(memory_arena *arena, size_t count, size_t size); /* zeroed, and never NULL */
void *arena_copy(memory_arena *arena, const void *items, size_t count, size_t size);
const char *arena_format(memory_arena *arena, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
const char *arena_vformat(memory_arena *arena, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));
/* Takes over the reference. */
const json_t *arena_keep(memory_arena *arena, json_t *value);
void arena_free(memory_arena *arena);

#endif
