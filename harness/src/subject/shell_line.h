/* Reads a line of sh, one simple command at a time. Nothing in it is run. */
#ifndef SUBJECT_SHELL_LINE_H
#define SUBJECT_SHELL_LINE_H

#include "base/arena.h"

/* Stands in a word for what only running the line would tell, such as $(...) or a pattern. */
#define SHELL_UNKNOWN '\001'

/* The value of a variable: from `assigned`, an object of strings, or else from the environment. */
const char *shell_variable(const json_t *assigned, const char *name);

/* The words of the next simple command, ending in NULL, without quotes and redirections. There may
 * be none. Moves `line` past the command and what ends it. */
const char **shell_next_command(memory_arena *arena, const json_t *assigned, const char **line);
/* The words of a line that does nothing but start a binary program, or NULL. It runs the same
 * without a shell, and sooner. */
const char **shell_plain_command(memory_arena *arena, const char *line);

#endif
