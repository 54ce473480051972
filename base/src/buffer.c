#include "base/buffer.h"

#include "base/memory.h"

#include <stdint.h>
#include <stdio.h>
#include <string.h>

/* Makes room for `size` more bytes and the NUL, and returns where they go. */
static char *reserve(buffer *out, size_t size)
{
    if (size > SIZE_MAX / 2 - out->size)
        out_of_memory();
    out->data = xgrow(out->data, out->size + size, &out->capacity, 1);
    return out->data + out->size;
}

void buffer_add(buffer *out, const void *bytes, size_t size)
{
    char *end = reserve(out, size);
    if (size > 0)
        memcpy(end, bytes, size);
    end[size] = '\0';
    out->size += size;
}

void buffer_puts(buffer *out, const char *text)
{
    buffer_add(out, text, strlen(text));
}

void buffer_putc(buffer *out, char c)
{
    buffer_add(out, &c, 1);
}

void buffer_printf(buffer *out, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(out, format, arguments);
    va_end(arguments);
}

void buffer_vprintf(buffer *out, const char *format, va_list arguments)
{
    /* Formatting apart from the buffer lets an argument point into it. */
    char small[256];
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(small, sizeof small, format, arguments);
    if (length >= 0 && (size_t)length < sizeof small) {
        buffer_add(out, small, (size_t)length);
    } else {
        char *large = xvprintf(format, again);
        buffer_add(out, large, (size_t)length);
        free(large);
    }
    va_end(again);
}

const char *buffer_text(const buffer *in)
{
    return in->data ? in->data : "";
}

void buffer_truncate(buffer *out, size_t size)
{
    if (size < out->size) {
        out->size = size;
        out->data[size] = '\0';
    }
}

void buffer_drop(buffer *out, size_t size)
{
    if (size >= out->size) {
        buffer_truncate(out, 0);
    } else if (size > 0) {
        out->size -= size;
        memmove(out->data, out->data + size, out->size + 1);
    }
}

char *buffer_take(buffer *out)
{
    char *text = out->data ? out->data : xstrdup("");
    *out = (buffer){0};
    return text;
}

void buffer_free(buffer *out)
{
    free(out->data);
    *out = (buffer){0};
}
