#include "subject/shortage.h"

#include <stdint.h>
#include <string.h>
#include <sys/resource.h>

enum { OWN_FILES = 12, FILES_FOR_EACH = 8 };

/* Under a roomier limit, a decoder that runs out of memory on one short stream is at fault. */
static const rlim_t tight_memory = (rlim_t)1 << 30;

static const char *const of_processes[] = {"Cannot fork",
                                           "fork: Resource temporarily",
                                           "fork: retry: ",
                                           "vfork: Resource temporarily",
                                           "fork system call failed",
                                           "can't start new thread",
                                           "unable to create native thread",
                                           "pthread_create failed",
                                           "failed to create new OS thread",
                                           "failed to spawn thread",
                                           "cannot start a thread",
                                           "Failed to start thread",
                                           "fork: Cannot allocate memory",
                                           NULL};

static const char *const under_process_limit[] = {"Resource temporarily unavailable", "EAGAIN",
                                                  NULL};

static const char *const of_memory[] = {"MemoryError",
                                        "ut of memory",
                                        "Cannot allocate memory",
                                        "bad_alloc",
                                        "failed to map segment",
                                        "memory allocation of",
                                        "Could not reserve",
                                        "failed to allocate",
                                        "Out of space",
                                        NULL};

static rlim_t limit_of(int resource)
{
    struct rlimit limit;
    return getrlimit((unsigned)resource, &limit) == 0 ? limit.rlim_cur : RLIM_INFINITY;
}

size_t shortage_most_instances(void)
{
    rlim_t files = limit_of(RLIMIT_NOFILE);
    return files < OWN_FILES   ? 0
           : files > INT32_MAX ? INT32_MAX
                               : (size_t)(files - OWN_FILES) / FILES_FOR_EACH;
}

static bool says(const char *log, size_t size, const char *const *phrases)
{
    while (*phrases && !memmem(log, size, *phrases, strlen(*phrases)))
        phrases++;
    return *phrases != NULL;
}

bool shortage_find(const char *log, size_t size, failure *why)
{
    enum { FEW_PROCESSES = 1024 };
    rlim_t memory =
        limit_of(RLIMIT_AS) < limit_of(RLIMIT_DATA) ? limit_of(RLIMIT_AS) : limit_of(RLIMIT_DATA);
    if (memory < tight_memory && says(log, size, of_memory))
        failure_set(
            why,
            "the subject ran out of memory under a limit of %u MiB; raise it (ulimit -v or -d)",
            (unsigned)(memory >> 20));
    else if (says(log, size, of_processes) ||
             (limit_of(RLIMIT_NPROC) < FEW_PROCESSES && says(log, size, under_process_limit)))
        failure_set(why, "the subject could not start a process or a thread; raise the limit on "
                         "processes (ulimit -u), or lower --jobs");
    else
        return false;
    failure_quote(why, log, size);
    return true;
}
