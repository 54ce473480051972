/* Reads a subject's output, which may hold any bytes, line by line. */
#ifndef SUBJECT_TRACE_TEXT_H
#define SUBJECT_TRACE_TEXT_H

#include <stdbool.h>
#include <stddef.h>

enum {
    TRACE_MAX_LINE = 8192,
    TRACE_WINDOW = 256 * 1024, /* bytes of one trace that are read */
    TRACE_MAX_TRIES = 8        /* traces that are read in one output, for each runtime */
};

typedef struct {
    const char *start, *next, *end; /* of this line, of the one after it, and of the text */
    char line[TRACE_MAX_LINE];      /* without its line ending, and cut short if need be */
} trace_lines;

/* Reads the first line, which is empty if there is no text. */
void trace_open(trace_lines *in, const char *start, const char *end);
/* At the end of the text it returns false, and the line is empty. */
bool trace_next(trace_lines *in);

/* The first occurrence from `start` on, or NULL. */
const char *trace_search(const char *start, const char *end, const char *literal);
/* What follows the prefix, or NULL if the text starts otherwise. */
const char *trace_after(const char *text, const char *prefix);
const char *trace_unindented(const char *line);
/* Whether the text matches one of some shell patterns, which `|` separates. */
bool trace_matches(const char *text, const char *patterns);
/* The length of the identifier at the start, with any dots in it. */
size_t trace_identifier(const char *text);
/* The length of the plain words at the start, up to a value or the "on" or "at" before one. */
size_t trace_words(const char *text);
/* The last part of the path that ends at `end`, with the folder if the name alone says nothing. */
const char *trace_file_name(const char *path, const char *end);

#endif
