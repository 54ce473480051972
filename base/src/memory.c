#include "base/memory.h"

#include <jansson.h>
#include <malloc.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

void out_of_memory(void)
{
    fputs("tpegcheck: out of memory\n", stderr);
    exit(2);
}

static void *allocate(size_t size)
{
    return must(malloc(size));
}

void memory_tune_for_json(void)
{
    /* Jansson would report the lack of memory as a flaw in the text. */
    json_set_alloc_funcs(allocate, free);
#ifdef __GLIBC__
    mallopt(M_MXFAST, 0);
    mallopt(M_TOP_PAD, 8 << 20);
#endif
}

void *xcalloc(size_t count, size_t size)
{
    return must(count > 0 && size > 0 ? calloc(count, size) : calloc(1, 1));
}

void *xrealloc(void *block, size_t count, size_t size)
{
    if (size > 0 && count > SIZE_MAX / size)
        out_of_memory();
    size_t total = count * size;
    return must(realloc(block, total > 0 ? total : 1));
}

void *xgrow(void *items, size_t count, size_t *capacity, size_t size)
{
    if (count < *capacity)
        return items;
    if (count > SIZE_MAX / 4)
        out_of_memory();
    *capacity = count < 8 ? 16 : count * 2;
    return xrealloc(items, *capacity, size);
}

char *xstrdup(const char *text)
{
    return must(strdup(text));
}

char *xmemdup(const void *bytes, size_t size)
{
    char *copy = xrealloc(NULL, size + 1, 1);
    if (size > 0)
        memcpy(copy, bytes, size);
    copy[size] = '\0';
    return copy;
}

char *xprintf(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = xvprintf(format, arguments);
    va_end(arguments);
    return text;
}

char *xvprintf(const char *format, va_list arguments)
{
    char *text = NULL;
    if (vasprintf(&text, format, arguments) < 0)
        out_of_memory();
    return text;
}
