/* Whether a stream may be given colour and progress. */
#ifndef BASE_TERMINAL_H
#define BASE_TERMINAL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

#define CLEAR_LINE "\r\033[K"

/* A terminal that can redraw a line: the place for progress. */
bool terminal_is_interactive(FILE *stream);
/* The same, unless NO_COLOR is set. */
bool terminal_has_colour(FILE *stream);
/* Its columns, or 80 if it is no terminal. */
size_t terminal_width(FILE *stream);

#endif
