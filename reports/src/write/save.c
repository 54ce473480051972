/* The files of a report in a directory. */
#include "base/file.h"
#include "write/capture.h"
#include "write/forms.h"

static bool save_file(const char *directory, const char *name, const captured_text *content,
                      failure *why)
{
    char *path = xprintf("%s/%s", directory, name);
    bool saved = file_write(path, content->text, content->size, why);
    free(path);
    return saved;
}

bool report_save(const report *rep, const char *directory, failure *why)
{
    enum { JSON, JUNIT, MARKDOWN, HTML, FILES };
    static const char *const names[FILES] = {"report.json", "junit.xml", "summary.md",
                                             "index.html"};
    captured_text files[FILES];
    report_write_json(rep, capture_begin(&files[JSON]));
    const char *json = capture_end(&files[JSON]);
    report_write_junit(rep, capture_begin(&files[JUNIT]));
    report_write_markdown(rep, capture_begin(&files[MARKDOWN]));
    write_page(rep, json, capture_begin(&files[HTML]));
    for (size_t i = JUNIT; i < FILES; i++)
        capture_end(&files[i]);

    bool saved = file_make_directory(directory, why);
    for (size_t i = 0; i < FILES; i++) {
        saved = saved && save_file(directory, names[i], &files[i], why);
        free(files[i].text);
    }
    return saved;
}

bool report_save_junit(const report *rep, const report_step *steps, size_t count,
                       const char *directory, failure *why)
{
    captured_text file;
    write_junit(rep, steps, count, capture_begin(&file));
    capture_end(&file);
    bool saved =
        file_make_directory(directory, why) && save_file(directory, "junit.xml", &file, why);
    free(file.text);
    return saved;
}
