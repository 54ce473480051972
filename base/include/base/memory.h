/* Allocation for the command: when memory runs out, it says so and exits with status 2.
 * Release with free(). */
#ifndef BASE_MEMORY_H
#define BASE_MEMORY_H

#include <stdarg.h>
#include <stddef.h>
#include <stdlib.h>

_Noreturn void out_of_memory(void);

/* Passes on the result of another allocator, such as Jansson's or libtpeg's, unless it is NULL. */
static inline void *must(void *block)
{
    if (!block)
        out_of_memory();
    return block;
}

#define NEVER_NULL __attribute__((returns_nonnull))

NEVER_NULL void *xcalloc(size_t count, size_t size);
NEVER_NULL void *xrealloc(void *block, size_t count, size_t size);
/* Makes room in an array for the item at index `count`, and returns the array. */
NEVER_NULL void *xgrow(void *items, size_t count, size_t *capacity, size_t size);
NEVER_NULL char *xstrdup(const char *text);
NEVER_NULL char *xmemdup(const void *bytes, size_t size); /* adds a NUL */
NEVER_NULL char *xprintf(const char *format, ...) __attribute__((format(printf, 1, 2)));
NEVER_NULL char *xvprintf(const char *format, va_list arguments)
    __attribute__((format(printf, 1, 0)));

/* For a process that makes and frees JSON trees without end. By default malloc keeps merging their
 * small blocks, and giving back pages that it then needs again. */
void memory_tune_for_json(void);

#endif
