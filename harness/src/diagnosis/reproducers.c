#include "diagnosis/reproducers.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "base/memory.h"
#include "reports/summary.h"

enum { DIGEST_DIGITS = 8 };

/* As a-message-is-lost-0123abcd.tpg. The streams of `fuzz` have one word before their digest. */
static bool is_reproducer(const char *name)
{
    size_t stem = strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789-");
    const char *ending = name + stem, *dash = memrchr(name, '-', stem);
    return dash && dash != strchr(name, '-') && ending - dash == DIGEST_DIGITS + 1 &&
           strspn(dash + 1, "0123456789abcdef") == DIGEST_DIGITS &&
           (strcmp(ending, ".tpg") == 0 || strcmp(ending, ".bin") == 0 ||
            strcmp(ending, ".json") == 0);
}

/* A link that has such a name goes too, so that nothing is written through it. */
static bool remove_earlier(const char *folder, failure *why)
{
    int descriptor = open(folder, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    if (descriptor < 0)
        return errno == ENOENT || errno == ENOTDIR || errno == ELOOP ||
               failure_set(why, "cannot read %s: %s", folder, strerror(errno));
    DIR *entries = must(fdopendir(descriptor));
    bool removed = true;
    for (const struct dirent *entry; removed && (entry = readdir(entries));)
        if (is_reproducer(entry->d_name) && unlinkat(descriptor, entry->d_name, 0) != 0 &&
            errno != ENOENT && errno != EISDIR)
            removed =
                failure_set(why, "cannot remove %s/%s: %s", folder, entry->d_name, strerror(errno));
    closedir(entries);
    return removed;
}

static bool make_folder(const char *folder, failure *why)
{
    struct stat status;
    if (lstat(folder, &status) == 0 && S_ISLNK(status.st_mode))
        return failure_set(why,
                           "cannot save the inputs of the findings: %s is a link. Remove it, "
                           "or choose another --out",
                           folder);
    return file_make_directory(folder, why);
}

static bool save(const suite *all, const test_case *test, const char *path, failure *why)
{
    if (strcmp(strrchr(path, '.'), ".json") != 0)
        return file_write(path, test->bytes, test->size, why);
    json_t *request = case_request(all, test);
    json_object_set_new(request, "id", json_integer(1));
    char *text = must(json_dumps(request, JSON_COMPACT)), *line = xprintf("%s\n", text);
    bool saved = file_write(path, line, strlen(line), why);
    free(line);
    free(text);
    json_decref(request);
    return saved;
}

bool reproducers_save(const report *results, const suite *all, const char *directory, failure *why)
{
    const report_summary *summary = report_summary_of(results);
    char *folder = xprintf("%s/findings", directory);
    bool saved = remove_earlier(folder, why);
    for (size_t i = 0; saved && i < summary->finding_count; i++) {
        const report_case *example = summary->findings[i].cases[0];
        const test_case *test = suite_find(all, example->id);
        char *path = xprintf("%s/%s", directory, example->reproducer);
        if (test && *example->reproducer)
            saved = make_folder(folder, why) && save(all, test, path, why);
        free(path);
    }
    free(folder);
    return saved;
}
