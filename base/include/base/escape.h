/* Keeps what users, streams and subjects say from acting as anything but text. Each appends. */
#ifndef BASE_ESCAPE_H
#define BASE_ESCAPE_H

#include "base/buffer.h"

#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>

/* Whether a character steers a display: C0, DEL, C1, bidirectional controls, line separators. */
bool escape_is_control(uint32_t character);

/* Whether the byte at `at` completes what a CI server would obey in its log: the bracket of
 * ##[error], ##vso[ and ##teamcity[, the first colon of ::error, and that of section_start:1. */
bool escape_is_ci_command(const char *text, size_t size, size_t at);

/* For text that is stored, on one line: controls become \n, \x1b or \u202e, and invalid bytes
 * \xff. */
void escape_controls(buffer *out, const void *bytes, size_t size);
/* The same, but line feeds and tabs are kept. */
void escape_controls_lines(buffer *out, const void *bytes, size_t size);

/* For text that is printed: as the two above, and a CI command is spelled as ##\x5berror]. */
void escape_terminal(buffer *out, const void *bytes, size_t size);
void escape_terminal_lines(buffer *out, const void *bytes, size_t size);
/* For JSON text that may be printed. Its values stay the same. */
void escape_json_text(buffer *out, const char *text, size_t size);

/* A new JSON string. Invalid bytes become the text \xff, and all else is kept. */
json_t *escape_json(const void *bytes, size_t size);

/* One word for a POSIX shell, quoted only if it must be. For commands that are run. */
void escape_shell(buffer *out, const char *word);
/* For commands that are shown: a word that escape_terminal would change takes bash's $'...'. */
void escape_shell_visibly(buffer *out, const char *word);
/* Words for such a command, up to a NULL, each after a space. */
void escape_shell_words(buffer *out, const char *const *words);

#endif
