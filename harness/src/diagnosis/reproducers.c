#include "diagnosis/reproducers.h"

#include <string.h>

#include "base/file.h"
#include "base/memory.h"
#include "reports/summary.h"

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
    bool saved = true;
    for (size_t i = 0; saved && i < summary->finding_count; i++) {
        const report_case *example = summary->findings[i].cases[0];
        const test_case *test = suite_find(all, example->id);
        char *path = xprintf("%s/%s", directory, example->reproducer);
        if (test && *example->reproducer)
            saved = file_make_directory(folder, why) && save(all, test, path, why);
        free(path);
    }
    free(folder);
    return saved;
}
