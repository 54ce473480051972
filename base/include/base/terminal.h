/* What a job tells the user while it works, and whether that may have colour and be redrawn. */
#ifndef BASE_TERMINAL_H
#define BASE_TERMINAL_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

/* A terminal that can redraw a line: the place for progress. */
bool terminal_is_interactive(FILE *stream);
/* The same, unless NO_COLOR is set. */
bool terminal_has_colour(FILE *stream);
/* Its columns, or 80 if it is no terminal. */
size_t terminal_width(FILE *stream);

/* Prints "tpegcheck: " and a line on standard error, escaped for a terminal. */
void terminal_say(const char *format, ...) __attribute__((format(printf, 1, 2)));
void terminal_vsay(const char *format, va_list arguments) __attribute__((format(printf, 1, 0)));
/* Replaces the line of progress on an interactive standard error. "" clears it. */
void terminal_progress(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
