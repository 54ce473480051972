#include "base/failure.h"

#include "base/memory.h"

#include <stdio.h>

/* The message is built apart, so that the old one may be among the arguments. */
__attribute__((format(printf, 3, 0))) static void record(failure *why, bool bad_content,
                                                         const char *format, va_list arguments)
{
    char *message = xvprintf(format, arguments);
    why->bad_content = bad_content;
    why->quoted[0] = '\0';
    snprintf(why->message, sizeof why->message, "%s", message);
    free(message);
}

bool failure_set(failure *why, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    record(why, false, format, arguments);
    va_end(arguments);
    return false;
}

bool failure_in_content(failure *why, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    record(why, true, format, arguments);
    va_end(arguments);
    return false;
}

bool failure_quote(failure *why, const char *text, size_t size)
{
    size_t kept = size < sizeof why->quoted ? size : sizeof why->quoted - 1;
    for (size_t i = 0; i < kept; i++)
        why->quoted[i] = (char)(text[size - kept + i] ? text[size - kept + i] : ' ');
    why->quoted[kept] = '\0';
    return false;
}
