/* Keeps what users, streams and subjects say from acting as anything but text. Each appends. */
#ifndef BASE_ESCAPE_H
#define BASE_ESCAPE_H

#include "base/buffer.h"

#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>

/* Whether a character steers a display: C0, DEL, C1, bidirectional controls, line separators. */
bool escape_is_control(uint32_t character);

/* For a terminal, on one line: controls become \n, \x1b or \u202e, and invalid bytes \xff. */
void escape_terminal(buffer *out, const void *bytes, size_t size);
/* The same, but line feeds and tabs are kept. */
void escape_terminal_lines(buffer *out, const void *bytes, size_t size);

/* A new JSON string. Invalid bytes become the text \xff, and all else is kept. */
json_t *escape_json(const void *bytes, size_t size);

/* One word for a POSIX shell, quoted only if it must be. For commands that are run. */
void escape_shell(buffer *out, const char *word);
/* For commands that are shown: a word with controls or invalid bytes takes bash's $'...' form. */
void escape_shell_visibly(buffer *out, const char *word);
/* Words for such a command, up to a NULL, each after a space. */
void escape_shell_words(buffer *out, const char *const *words);

#endif
