#include "run/baseline.h"

#include "base/file.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/text_reader.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#define SIGNATURE "tpegcheck-baseline"

typedef struct {
    const char *text;
    char *id;              /* NULL for the version, a comment or a blank line */
    const test_case *test; /* NULL if the id is stale */
} baseline_line;

struct baseline {
    const char *path;
    const suite *all;
    buffer text;
    baseline_line *lines;
    size_t line_count, line_capacity;
    const char **stale;
    size_t stale_count, stale_capacity;
    json_t *extras; /* their ids, with true for those that are new */
    bool has_version;
    bool *was_listed, *listed; /* by the index of the case */
};

/* The length of the blank at `text`, or 0. A no-break space comes with an id that was copied
 * from a page. */
static size_t blank_length(const char *text)
{
    if (*text == ' ' || *text == '\t')
        return 1;
    return strncmp(text, "\xc2\xa0", 2) == 0 ? 2 : 0;
}

/* The next word before any comment, or NULL. The caller frees it. */
static char *next_word(const char **cursor)
{
    const char *start = *cursor;
    while (blank_length(start))
        start += blank_length(start);
    const char *end = start;
    while (*end && *end != '#' && !blank_length(end))
        end++;
    *cursor = end;
    return end > start ? xmemdup(start, (size_t)(end - start)) : NULL;
}

static bool read_version(baseline *known, const char *word, const char *number, failure *why)
{
    uint64_t version;
    if (strcmp(word, SIGNATURE) != 0 || !number || !parse_integer(number, 1, UINT64_MAX, &version))
        return failure_in_content(why,
                                  "%s:%zu: a baseline begins with the line '%s %d', not '%.80s'",
                                  known->path, known->line_count, SIGNATURE, BASELINE_VERSION,
                                  known->lines[known->line_count - 1].text);
    if (version > BASELINE_VERSION)
        return failure_in_content(why,
                                  "%s is a baseline of version %s, and this tpegcheck reads only "
                                  "version %d: use a newer tpegcheck",
                                  known->path, number, BASELINE_VERSION);
    known->has_version = true;
    return true;
}

static void add_entry(baseline *known, baseline_line *line, const char *id)
{
    line->id = xstrdup(id);
    if (strncmp(id, REPORT_EXTRA_CASE, strlen(REPORT_EXTRA_CASE)) == 0) {
        json_object_set_new(known->extras, id, json_false());
        return;
    }
    line->test = suite_find(known->all, id);
    if (line->test) {
        known->was_listed[line->test->index] = known->listed[line->test->index] = true;
        return;
    }
    known->stale = xgrow((void *)known->stale, known->stale_count, &known->stale_capacity,
                         sizeof *known->stale);
    known->stale[known->stale_count++] = line->id;
}

static bool read_line(baseline *known, const char *text, failure *why)
{
    known->lines =
        xgrow(known->lines, known->line_count, &known->line_capacity, sizeof *known->lines);
    baseline_line *line = &known->lines[known->line_count++];
    *line = (baseline_line){.text = text};
    char *first = next_word(&text), *second = next_word(&text);
    bool valid = true;
    /* The version may come again, so that the baselines of shards can simply be joined. */
    if (first && (!known->has_version || strcmp(first, SIGNATURE) == 0))
        valid = read_version(known, first, second, why);
    else if (second)
        valid = failure_in_content(why,
                                   "%s:%zu: '%.80s' follows the case id; give one id to a line, "
                                   "and begin a comment with #",
                                   known->path, known->line_count, second);
    else if (first)
        add_entry(known, line, first);
    free(first);
    free(second);
    return valid;
}

static bool read_lines(baseline *known, failure *why)
{
    if (strlen(buffer_text(&known->text)) != known->text.size)
        return failure_in_content(why, "%s holds a NUL byte, so it is not a baseline", known->path);
    for (char *rest = known->text.data; rest && *rest;) {
        if (!read_line(known, strsep(&rest, "\n"), why))
            return false;
    }
    return true;
}

baseline *baseline_read(const char *path, const suite *all, bool may_be_new, failure *why)
{
    baseline *known = xcalloc(1, sizeof *known);
    known->path = path;
    known->all = all;
    known->extras = must(json_object());
    known->was_listed = xcalloc(suite_count(all) + 1, sizeof *known->was_listed);
    known->listed = xcalloc(suite_count(all) + 1, sizeof *known->listed);
    bool is_new = strcmp(path, "-") != 0 && access(path, F_OK) != 0 && errno == ENOENT;
    if (is_new && !may_be_new)
        failure_set(why, "the baseline %s does not exist; --update-baseline creates it", path);
    else if (is_new ||
             (text_read_file(path, BASELINE_MAX_SIZE, &known->text, why) && read_lines(known, why)))
        return known;
    baseline_free(known);
    return NULL;
}

void baseline_free(baseline *known)
{
    if (!known)
        return;
    for (size_t i = 0; i < known->line_count; i++)
        free(known->lines[i].id);
    free(known->lines);
    json_decref(known->extras);
    free((void *)known->stale);
    free(known->was_listed);
    free(known->listed);
    buffer_free(&known->text);
    free(known);
}

bool baseline_lists(const baseline *known, const test_case *test)
{
    return known->listed[test->index];
}

report_strings baseline_stale(const baseline *known)
{
    return (report_strings){known->stale, known->stale_count};
}

void baseline_set(baseline *known, const test_case *test, bool fails)
{
    known->listed[test->index] = fails;
}

bool baseline_lists_extra(const baseline *known, const char *id)
{
    return json_object_get(known->extras, id) != NULL;
}

void baseline_add_extra(baseline *known, const char *id)
{
    if (!baseline_lists_extra(known, id))
        json_object_set_new(known->extras, id, json_true());
}

bool baseline_write(const baseline *known, baseline_changes *changes, failure *why)
{
    buffer text = {0};
    *changes = (baseline_changes){0};
    if (!known->has_version)
        buffer_printf(&text, "%s %d\n# Cases that are known to fail, one to a line.\n", SIGNATURE,
                      BASELINE_VERSION);
    for (size_t i = 0; i < known->line_count; i++) {
        const baseline_line *line = &known->lines[i];
        if (!line->id || baseline_lists_extra(known, line->id) ||
            (line->test && known->listed[line->test->index]))
            buffer_printf(&text, "%s\n", line->text);
        else
            changes->removed++;
    }
    for (size_t i = 0; i < suite_count(known->all); i++) {
        if (known->listed[i] && !known->was_listed[i]) {
            buffer_printf(&text, "%s\n", suite_at(known->all, i)->id);
            changes->added++;
        }
    }
    for (void *at = json_object_iter(known->extras); at;
         at = json_object_iter_next(known->extras, at)) {
        if (json_is_true(json_object_iter_value(at))) {
            buffer_printf(&text, "%s\n", json_object_iter_key(at));
            changes->added++;
        }
    }
    bool written = file_write(known->path, buffer_text(&text), text.size, why);
    buffer_free(&text);
    return written;
}
