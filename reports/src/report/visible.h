/* The one gate through which text enters a report. What comes out is valid UTF-8 of bounded size,
 * with no character that steers a screen or that XML forbids. A second pass changes nothing. */
#ifndef REPORTS_VISIBLE_H
#define REPORTS_VISIBLE_H

#include "base/arena.h"

/* `text` may be NULL. */
const char *visible_line(memory_arena *arena, const char *text);
/* Keeps line feeds and tabs. Past `limit` bytes, the middle is left out. */
const char *visible_lines(memory_arena *arena, const char *text, size_t size, size_t limit);
/* A copy of a JSON object without those members that are too large; NULL for anything else. */
const json_t *visible_object(memory_arena *arena, const json_t *object);

#endif
