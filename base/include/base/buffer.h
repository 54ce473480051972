/* A growing string, which may hold any bytes. A zeroed buffer is ready for use. */
#ifndef BASE_BUFFER_H
#define BASE_BUFFER_H

#include <stdarg.h>
#include <stddef.h>

typedef struct {
    char *data; /* NULL until something is added; from then on followed by a NUL */
    size_t size, capacity;
} buffer;

/* Strings that belong to someone else. */
typedef struct {
    const char **items;
    size_t count;
} string_list;

void buffer_add(buffer *out, const void *bytes, size_t size);
void buffer_puts(buffer *out, const char *text);
void buffer_putc(buffer *out, char c);
void buffer_printf(buffer *out, const char *format, ...) __attribute__((format(printf, 2, 3)));
void buffer_vprintf(buffer *out, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));
/* The content as a string, never NULL. */
const char *buffer_text(const buffer *in);
/* Keeps at most the first `size` bytes. */
void buffer_truncate(buffer *out, size_t size);
/* Removes up to `size` bytes from the front. */
void buffer_drop(buffer *out, size_t size);
/* Hands the string to the caller, who frees it, and leaves the buffer empty. Never NULL. */
char *buffer_take(buffer *out);
void buffer_free(buffer *out);

#endif
