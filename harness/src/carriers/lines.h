/* Lines of the text forms, however they end and however long they are. */
#ifndef CARRIERS_LINES_H
#define CARRIERS_LINES_H

#include "carriers/stage.h"

enum { LINE_PIECE = 4096 }; /* a longer line comes in pieces, cut where no byte is split */

/* A line without its end, its byte order mark and the blank space around it. */
typedef struct {
    const char *at, *end;
    unsigned long long number; /* from 1 */
    bool resumed, cut;         /* a piece of the same line comes before it, or after it */
} text_line;

/* A zeroed cursor stands before the first line. */
typedef struct {
    text_line line;
    bool after_return;
} line_cursor;

/* Moves on to the next line and takes it off `in`. False if no whole line has come. */
bool line_next(line_cursor *cursor, arrival *in);
/* Gives each whole line that is not blank to `read`, and returns the bytes used. */
size_t lines_take(stage *self, line_cursor *cursor, arrival in,
                  void (*read)(stage *self, const text_line *line));

/* The size of the blank character at `at`, or 0. No-break and zero-width spaces are blank. */
size_t blank_size(const char *at, const char *end);
const char *skip_blanks(const char *at, const char *end);
bool text_starts_with(const char *at, const char *end, const char *prefix); /* in either case */

void line_skip_title(stage *self, const text_line *line);
/* Fails with the line's number, the word at `at` and the cause, which completes the sentence. */
void line_fail(stage *self, const text_line *line, const char *at, const char *cause);

static inline size_t line_size(const text_line *line)
{
    return (size_t)(line->end - line->at);
}

#endif
