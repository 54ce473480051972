#include "subject/fault.h"

#include "base/memory.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum { QUOTED = FAULT_MAX_EXCERPT - 4 }; /* leaves room for one more masked number */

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

subject_fault *fault_flood(void)
{
    return fault_new(FAULT_FLOOD, "flood",
                     "The subject flooded its output: it wrote more than the limit of %d MiB.",
                     SUBJECT_MAX_OUTPUT >> 20);
}

/* An address, a sanitizer's process id and a Rust thread's id. */
static const struct {
    const char *prefix;
    size_t least_digits;
} varying_numbers[] = {{"0x", 8}, {"==", 2}, {"' (", 2}};

/* The length of such a number and its prefix at the start of the text, or 0. */
static size_t varying_number(const char *text, size_t size, size_t *prefix)
{
    for (size_t i = 0; i < sizeof varying_numbers / sizeof *varying_numbers; i++) {
        size_t end = *prefix = strlen(varying_numbers[i].prefix);
        if (size < end || memcmp(text, varying_numbers[i].prefix, end) != 0)
            continue;
        while (end < size && isxdigit((unsigned char)text[end]))
            end++;
        if (end - *prefix >= varying_numbers[i].least_digits)
            return end;
    }
    return 0;
}

void fault_quote_start(subject_fault *fault, const char *text, size_t size)
{
    size_t kept = 0, prefix;
    for (size_t at = 0; at < size && kept < QUOTED;) {
        size_t varying = varying_number(text + at, size - at, &prefix);
        if (varying) {
            memcpy(fault->excerpt + kept, text + at, prefix);
            kept += prefix;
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
    if (size > QUOTED) {
        skipped = size - QUOTED;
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
