#include "base/file.h"

#include "base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_standard_input(const char *path)
{
    return strcmp(path, "-") == 0;
}

const char *file_label(const char *path)
{
    return is_standard_input(path) ? "standard input" : path;
}

static bool cannot(failure *why, const char *verb, const char *path)
{
    return failure_set(why, "cannot %s %s: %s", verb, *path ? path : "''", strerror(errno));
}

int file_open(const char *path, failure *why)
{
    int descriptor = is_standard_input(path) ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                             : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        cannot(why, "read", file_label(path));
    return descriptor;
}

ssize_t file_read_some(int descriptor, const char *path, void *bytes, size_t size, failure *why)
{
    ssize_t got;
    do
        got = read(descriptor, bytes, size);
    while (got < 0 && errno == EINTR);
    if (got < 0)
        cannot(why, "read", file_label(path));
    return got;
}

bool file_too_large(const char *path, size_t limit, failure *why)
{
    return failure_in_content(why, "%s is larger than the limit of %zu bytes", file_label(path),
                              limit);
}

bool file_read(const char *path, size_t limit, buffer *out, failure *why)
{
    int descriptor = file_open(path, why);
    if (descriptor < 0)
        return false;
    buffer_puts(out, "");
    size_t start = out->size;
    char chunk[FILE_CHUNK];
    ssize_t got;
    while ((got = file_read_some(descriptor, path, chunk, sizeof chunk, why)) > 0) {
        if ((size_t)got > limit - (out->size - start)) {
            file_too_large(path, limit, why);
            break;
        }
        buffer_add(out, chunk, (size_t)got);
    }
    close(descriptor);
    return got == 0;
}

/* Writes everything and closes the descriptor. On failure, errno has the first cause. */
static bool write_and_close(int descriptor, const char *bytes, size_t size, bool sync)
{
    bool ok = true;
    while (ok && size > 0) {
        ssize_t written = write(descriptor, bytes, size);
        ok = written >= 0 || errno == EINTR;
        if (written > 0) {
            bytes += written;
            size -= (size_t)written;
        }
    }
    /* A full disk may show only now. EINVAL is a file system that cannot sync. */
    ok = ok && (!sync || fsync(descriptor) == 0 || errno == EINVAL);
    if (ok)
        return close(descriptor) == 0;
    int cause = errno;
    close(descriptor);
    errno = cause;
    return false;
}

/* Creates a new file in the directory of `target`. Unlike mkstemp, this obeys the umask. */
static int create_beside(const char *target, char **name)
{
    static atomic_uint serial;
    const char *slash = strrchr(target, '/');
    int directory_length = slash ? (int)(slash - target) + 1 : 0;
    for (;;) {
        *name = xprintf("%.*s.tpegcheck-%ld-%u.tmp", directory_length, target, (long)getpid(),
                        atomic_fetch_add(&serial, 1));
        int descriptor = open(*name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor >= 0 || errno != EEXIST)
            return descriptor;
        free(*name);
    }
}

static bool replace(const char *path, const struct stat *old, const void *bytes, size_t size,
                    failure *why)
{
    /* A symbolic link stays, and the file that it leads to is replaced. */
    char *resolved = old ? realpath(path, NULL) : NULL;
    const char *target = resolved ? resolved : path;
    char *temporary = NULL;
    int descriptor = create_beside(target, &temporary);
    if (descriptor >= 0 && old)
        fchmod(descriptor, old->st_mode & 0777); /* some file systems have no modes */
    bool ok = descriptor >= 0 && write_and_close(descriptor, bytes, size, true) &&
              rename(temporary, target) == 0;
    if (!ok)
        cannot(why, "write", path);
    if (!ok && descriptor >= 0)
        unlink(temporary);
    free(temporary);
    free(resolved);
    return ok;
}

bool file_write(const char *path, const void *bytes, size_t size, failure *why)
{
    struct stat old;
    if (stat(path, &old) != 0)
        return replace(path, NULL, bytes, size, why);
    if (S_ISREG(old.st_mode))
        return replace(path, &old, bytes, size, why);
    /* A device or a pipe takes the bytes; renaming would destroy it. */
    int descriptor = open(path, O_WRONLY | O_CLOEXEC);
    return (descriptor >= 0 && write_and_close(descriptor, bytes, size, false)) ||
           cannot(why, "write", path);
}

static bool make_one_directory(const char *path, failure *why)
{
    if (mkdir(path, 0777) == 0)
        return true;
    int cause = errno;
    struct stat status;
    if (stat(path, &status) == 0 && S_ISDIR(status.st_mode))
        return true;
    errno = cause == EEXIST ? ENOTDIR : cause;
    return cannot(why, "create the directory", path);
}

bool file_make_directory(const char *path, failure *why)
{
    char *parent = xstrdup(path);
    bool ok = true;
    for (char *at = parent; ok && *at; at++) {
        if (*at == '/' && at > parent) {
            *at = '\0';
            ok = make_one_directory(parent, why);
            *at = '/';
        }
    }
    free(parent);
    return ok && make_one_directory(path, why);
}
