#include "subject/program_files.h"

#include "base/file.h"
#include "subject/shell_line.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

const char *program_path(const program_place *place, const char *name)
{
    return *name == '/' ? name : arena_format(place->arena, "%s/%s", place->directory, name);
}

const char *program_file(const program_place *place, const char *name)
{
    struct stat status;
    const char *path = program_path(place, name);
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) ? path : NULL;
}

/* Takes the first entry off a list such as PATH. NULL at its end, and at an entry that cannot be
 * told, since that one might hold what is sought. */
static const char *next_entry(const program_place *place, const char **list)
{
    if (!*list)
        return NULL;
    int length = (int)strcspn(*list, ":");
    const char *entry = length ? arena_format(place->arena, "%.*s", length, *list) : ".";
    *list = (*list)[length] ? *list + length + 1 : NULL;
    return strchr(entry, SHELL_UNKNOWN) || strchr(entry, '*') ? NULL : entry;
}

const char *program_executable(const program_place *place, const char *name)
{
    if (strchr(name, '/'))
        return program_file(place, name);
    const char *list = shell_variable(place->assigned, "PATH"), *entry;
    while ((entry = next_entry(place, &list))) {
        const char *path = program_file(place, arena_format(place->arena, "%s/%s", entry, name));
        if (path && access(path, X_OK) == 0)
            return path;
    }
    return NULL;
}

static const char *with_slashes(const program_place *place, const char *dotted)
{
    char *path = arena_copy(place->arena, dotted, strlen(dotted) + 1, 1);
    for (char *dot = strchr(path, '.'); dot; dot = strchr(dot, '.'))
        *dot = '/';
    return path;
}

const char *program_python_module(const program_place *place, const char *module)
{
    const char *more = shell_variable(place->assigned, "PYTHONPATH");
    const char *list = arena_format(place->arena, ".:%s", more ? more : ""), *entry;
    while ((entry = next_entry(place, &list))) {
        const char *stem = arena_format(place->arena, "%s/%s", entry, with_slashes(place, module));
        const char *path = program_file(place, arena_format(place->arena, "%s/__main__.py", stem));
        if (!path)
            path = program_file(place, arena_format(place->arena, "%s.py", stem));
        if (path)
            return path;
    }
    return NULL;
}

/* A zip file's central directory has each name in the clear, behind a header of fixed size. */
static bool jar_holds(const buffer *jar, const char *name)
{
    enum { HEADER = 46, NAME_LENGTH = 28 };
    const unsigned char *bytes = (const unsigned char *)jar->data;
    size_t length = strlen(name);
    for (size_t at = 0; at + HEADER + length <= jar->size; at++)
        if (memcmp(bytes + at, "PK\1\2", 4) == 0 &&
            bytes[at + NAME_LENGTH] + 256U * bytes[at + NAME_LENGTH + 1] == length &&
            memcmp(bytes + at + HEADER, name, length) == 0)
            return true;
    return false;
}

const char *program_java_class(const program_place *place, const char *class_path,
                               const char *class_name)
{
    enum { LARGEST_JAR = 256 << 20 };
    const char *member = arena_format(place->arena, "%s.class", with_slashes(place, class_name));
    const char *list = class_path ? class_path : shell_variable(place->assigned, "CLASSPATH");
    const char *found = NULL, *entry;
    list = list ? list : ".";
    bool alone = !strchr(list, ':'), readable = true;
    while (!found && readable && (entry = next_entry(place, &list))) {
        const char *jar = program_file(place, entry);
        buffer content = {0};
        if (!jar)
            found = program_file(place, arena_format(place->arena, "%s/%s", entry, member));
        else if (alone || ((readable = file_read(jar, LARGEST_JAR, &content, &(failure){0})) &&
                           jar_holds(&content, member)))
            found = jar;
        buffer_free(&content);
    }
    return found;
}
