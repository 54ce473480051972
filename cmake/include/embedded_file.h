/* A file that the build compiles into a program (cmake/TpegEmbed.cmake).
 * A list of them is sorted by name, and ends with an entry whose name is NULL. */
#ifndef EMBEDDED_FILE_H
#define EMBEDDED_FILE_H

#include <stddef.h>

typedef struct {
    const char *name; /* its path below the embedded folder */
    const char *text; /* followed by a NUL that `size` does not count */
    size_t size;
} embedded_file;

#endif
