#include "subject/fault.h"

#include "base/memory.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum { SHORTEST_ADDRESS = 8 };

subject_fault *fault_new(fault_kind kind, const char *signature, const char *format, ...)
{
    subject_fault *fault = xcalloc(1, sizeof *fault);
    va_list arguments;
    fault->kind = kind;
    (void)snprintf(fault->signature, sizeof fault->signature, "%s", signature);
    va_start(arguments, format);
    (void)vsnprintf(fault->reason, sizeof fault->reason, format, arguments);
    va_end(arguments);
    return fault;
}

subject_fault *fault_hang(double timeout)
{
    return fault_new(FAULT_HANG, "hang", "The subject hung: it had not finished after %g s.",
                     timeout);
}

subject_fault *fault_flood(void)
{
    return fault_new(FAULT_FLOOD, "flood",
                     "The subject flooded its output: it wrote more than the limit of %d MiB.",
                     SUBJECT_MAX_OUTPUT >> 20);
}

/* The length of `prefix` and the digits after it, if there are at least `least` of them. */
static size_t number_at(const char *text, size_t size, const char *prefix, size_t least)
{
    size_t end = 2;
    if (size < 2 || memcmp(text, prefix, 2) != 0)
        return 0;
    while (end < size && isxdigit((unsigned char)text[end]))
        end++;
    return end - 2 >= least ? end : 0;
}

void fault_quote_start(subject_fault *fault, const char *text, size_t size)
{
    size_t kept = 0;
    for (size_t at = 0; at < size && kept + 3 <= FAULT_MAX_EXCERPT;) {
        size_t varying = number_at(text + at, size - at, "0x", SHORTEST_ADDRESS) +
                         number_at(text + at, size - at, "==", 2);
        if (varying) {
            fault->excerpt[kept++] = text[at];
            fault->excerpt[kept++] = text[at + 1];
            fault->excerpt[kept++] = '?';
            at += varying;
        } else {
            fault->excerpt[kept++] = (char)(text[at] ? text[at] : ' ');
            at++;
        }
    }
    fault->excerpt[kept] = '\0';
}

void fault_quote_end(subject_fault *fault, const char *text, size_t size)
{
    size_t skipped = 0;
    if (size > FAULT_MAX_EXCERPT - 3) {
        skipped = size - (FAULT_MAX_EXCERPT - 3);
        const char *line_end = memchr(text + skipped, '\n', FAULT_MAX_EXCERPT / 2);
        if (line_end)
            skipped = (size_t)(line_end + 1 - text);
    }
    fault_quote_start(fault, text + skipped, size - skipped);
}

const char *fault_name(fault_kind kind)
{
    static const char *const names[] = {"crash", "hang", "flood", "protocol error"};
    return names[kind];
}
