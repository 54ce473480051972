/* Finds the file that a shell, Python or Java would load for a name. */
#ifndef SUBJECT_PROGRAM_FILES_H
#define SUBJECT_PROGRAM_FILES_H

#include "base/arena.h"

typedef struct {
    memory_arena *arena;
    const char *directory; /* where the command runs */
    json_t *assigned;      /* the variables that it has set */
} program_place;

/* A path as seen from that directory. */
const char *program_path(const program_place *place, const char *name);

/* Each returns the path of a regular file, or NULL if there is none or it cannot be told. */
const char *program_file(const program_place *place, const char *name);
const char *program_executable(const program_place *place, const char *name);
const char *program_python_module(const program_place *place, const char *module);
/* `class_path` is NULL if no option gave one. */
const char *program_java_class(const program_place *place, const char *class_path,
                               const char *class_name);

#endif
