/* The {} of a shell command. */
#ifndef SUBJECT_PLACEHOLDER_H
#define SUBJECT_PLACEHOLDER_H

#include "base/buffer.h"

#include <stdbool.h>

/* Appends the command with each {} replaced by `path`, quoted as its place in the command needs:
 * bare, within quotes of either kind, or within $(...). Returns whether there was one. */
bool placeholder_fill(const char *command, const char *path, buffer *out);

#endif
