#include "base/memory.h"
#include "base/number.h"
#include "base/text_reader.h"
#include "diagnosis/baseline_state.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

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

static bool read_version(baseline *known, const char *word, const char *text, const char *rest,
                         failure *why)
{
    char *number = next_word(&rest);
    bool is_valid = strcmp(word, BASELINE_SIGNATURE) == 0 && number &&
                    parse_integer(number, 1, UINT64_MAX, &known->version);
    free(number);
    if (!is_valid)
        return failure_in_content(
            why, "%s:%zu: a baseline begins with the line '%s %d', not '%.80s'", known->path,
            known->line_count, BASELINE_SIGNATURE, BASELINE_VERSION, text);
    known->is_outdated |= known->version < BASELINE_VERSION;
    return known->version <= BASELINE_VERSION ||
           failure_in_content(why,
                              "%s is a baseline of version %llu, and this tpegcheck reads up to "
                              "version %d: use a newer tpegcheck",
                              known->path, (unsigned long long)known->version, BASELINE_VERSION);
}

/* A case that the suite no longer has is passed over: it may be one for an earlier limit. */
static void read_passed(baseline *known, const char *rest)
{
    char *group = next_word(&rest);
    for (char *name; group && (name = next_word(&rest)); free(name)) {
        char *id = xprintf("%s%s", group, name);
        const test_case *test = suite_find(known->all, id);
        if (test)
            known->passed[test->index] = true;
        free(id);
    }
    free(group);
}

static bool read_mode(const baseline *known, const char *rest, failure_mode *mode, failure *why)
{
    char *kind = next_word(&rest);
    buffer cause = {0};
    for (char *word; (word = next_word(&rest)); free(word))
        buffer_printf(&cause, "%s ", word);
    *mode = failure_mode_of(NULL, buffer_text(&cause));
    for (mode->kind = REPORT_CRASH; mode->kind != REPORT_NO_KIND; mode->kind--)
        if (kind && known->version > 1 && strcmp(kind, baseline_kind_words[mode->kind]) == 0)
            break;
    bool is_valid = !kind || mode->kind != REPORT_NO_KIND ||
                    failure_in_content(why,
                                       "%s:%zu: '%.80s' follows the case id; give one id to a "
                                       "line%s, and begin a comment with #",
                                       known->path, known->line_count, kind,
                                       known->version > 1 ? ", then wrong, hang or crash" : "");
    buffer_free(&cause);
    free(kind);
    return is_valid;
}

static bool read_entry(baseline *known, baseline_line *line, const char *id, const char *rest,
                       failure *why)
{
    baseline_index_entry(known, id);
    if (!suite_find(known->all, id) &&
        strncmp(id, REPORT_EXTRA_CASE, strlen(REPORT_EXTRA_CASE)) != 0) {
        line->is_gone = true;
        known->stale = xgrow((void *)known->stale, known->stale_count, &known->stale_capacity,
                             sizeof *known->stale);
        known->stale[known->stale_count++] = line->id;
    }
    return read_mode(known, rest, &line->mode, why);
}

static bool read_line(baseline *known, const char *text, failure *why)
{
    const char *rest = text;
    char *first = next_word(&rest);
    /* The version may come again, so that the baselines of shards can simply be joined. */
    line_kind kind = !first                                                      ? LINE_FREE
                     : !known->version || strcmp(first, BASELINE_SIGNATURE) == 0 ? LINE_VERSION
                     : known->version > 1 && strcmp(first, BASELINE_PASSED) == 0 ? LINE_PASSED
                                                                                 : LINE_ENTRY;
    baseline_line *line = baseline_add_line(known, kind, text);
    if (kind == LINE_PASSED)
        read_passed(known, rest);
    bool is_valid = kind == LINE_VERSION
                        ? read_version(known, first, text, rest, why)
                        : kind != LINE_ENTRY || read_entry(known, line, first, rest, why);
    free(first);
    return is_valid;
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
    known->entries = must(json_object());
    known->passed = xcalloc(suite_count(all) + 1, sizeof *known->passed);
    bool is_new = strcmp(path, "-") != 0 && access(path, F_OK) != 0 && errno == ENOENT;
    if (is_new && !may_be_new)
        failure_set(why, "the baseline %s does not exist; --update-baseline creates it", path);
    else if (is_new ||
             (text_read_file(path, BASELINE_MAX_SIZE, &known->text, why) && read_lines(known, why)))
        return known;
    baseline_free(known);
    return NULL;
}
