/* Reading and writing files as bytes. A failure's message names the path and the cause. */
#ifndef BASE_FILE_H
#define BASE_FILE_H

#include "base/buffer.h"
#include "base/failure.h"

#include <sys/types.h>

enum { FILE_CHUNK = 65536 }; /* a good size for one read */

/* The path for messages: "standard input" for `-`. */
const char *file_label(const char *path);
/* A descriptor for reading, which the caller closes, or -1. `-` is standard input. */
int file_open(const char *path, failure *why);
/* What is ready, up to `size` bytes: 0 at the end, -1 on failure. */
ssize_t file_read_some(int descriptor, const char *path, void *bytes, size_t size, failure *why);
/* Appends a whole file, or `-`, to `out`. More than `limit` bytes are refused. */
bool file_read(const char *path, size_t limit, buffer *out, failure *why);
/* Records that refusal, and returns false. */
bool file_too_large(const char *path, size_t limit, failure *why);

/* Replaces a file in one step: after a crash or on a full disk, the old content is still there. */
bool file_write(const char *path, const void *bytes, size_t size, failure *why);
/* Creates a directory and any missing parents. */
bool file_make_directory(const char *path, failure *why);

#endif
