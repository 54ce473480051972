#include "subject/trace_text.h"

#include <fnmatch.h>
#include <stdio.h>
#include <string.h>

#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

void trace_open(trace_lines *in, const char *start, const char *end)
{
    in->next = start;
    in->end = end;
    trace_next(in);
}

bool trace_next(trace_lines *in)
{
    in->start = in->next;
    size_t left = (size_t)(in->end - in->start);
    const char *newline = memchr(in->start, '\n', left);
    size_t length = newline ? (size_t)(newline - in->start) : left;
    in->next = newline ? newline + 1 : in->end;
    if (length && in->start[length - 1] == '\r')
        length--;
    if (length >= sizeof in->line)
        length = sizeof in->line - 1;
    memcpy(in->line, in->start, length);
    in->line[length] = '\0';
    return left > 0;
}

/* In stretches: under a sanitizer memmem checks all the text that it is given, so a search for
 * every occurrence would be quadratic. */
const char *trace_search(const char *start, const char *end, const char *literal)
{
    enum { STRETCH = 4096 };
    size_t length = strlen(literal);
    for (;; start += STRETCH - length) {
        size_t left = (size_t)(end - start);
        const char *found = memmem(start, left < STRETCH ? left : STRETCH, literal, length);
        if (found || left <= STRETCH)
            return found;
    }
}

const char *trace_after(const char *text, const char *prefix)
{
    size_t length = strlen(prefix);
    return strncmp(text, prefix, length) == 0 ? text + length : NULL;
}

const char *trace_unindented(const char *line)
{
    return line + strspn(line, " \t");
}

bool trace_matches(const char *text, const char *patterns)
{
    char pattern[80];
    while (*patterns) {
        size_t length = strcspn(patterns, "|");
        (void)snprintf(pattern, sizeof pattern, "%.*s", (int)length, patterns);
        if (fnmatch(pattern, text, FNM_NOESCAPE) == 0)
            return true;
        patterns += length + (patterns[length] == '|');
    }
    return false;
}

size_t trace_identifier(const char *text)
{
    return strspn(text, LETTERS "0123456789_.$");
}

size_t trace_words(const char *text)
{
    size_t length = strspn(text, LETTERS "-");
    while (text[length] == ' ') {
        const char *word = text + length + 1;
        size_t more = strspn(word, LETTERS "-");
        if (!more || trace_identifier(word) > more || trace_after(word, "on ") ||
            trace_after(word, "at "))
            break;
        length += 1 + more;
    }
    return length;
}

static const char *last_part(const char *path, const char *end)
{
    while (end > path && end[-1] != '/' && end[-1] != '\\')
        end--;
    return end;
}

const char *trace_file_name(const char *path, const char *end)
{
    const char *name = last_part(path, end);
    bool is_common = trace_matches(name, "mod.rs*|__init__.py*|index.js*");
    return is_common && name > path ? last_part(path, name - 1) : name;
}
