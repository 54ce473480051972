#include "report/fault_span.h"

#include <ctype.h>
#include <string.h>

enum {
    SHORTEST_IN_OUTPUT = 3,
    SHORTEST_IN_BYTES = 6 /* a marker has more, and chance hardly gives as many */
};

typedef struct {
    const char *text;
    size_t size;
} word;

/* Of letters and digits, which every form of quoting and escaping leaves alone. */
static word longest_word(const char *text)
{
    word best = {text, 0};
    for (size_t size = 0; text && *text; text++) {
        size = isalnum((unsigned char)*text) ? size + 1 : 0;
        if (size > best.size)
            best = (word){text + 1 - size, size};
    }
    return best;
}

const char *fault_find_in_output(const report_case *test)
{
    word wanted = longest_word(test->actual);
    if (!test->output || !test->path || !*test->path || wanted.size < SHORTEST_IN_OUTPUT)
        return NULL;
    return memmem(test->output, test->output_size, wanted.text, wanted.size);
}

/* The span around the only place where the input spells the text. A path cannot tell frames apart,
 * nor lead into one that must not be decoded. */
static size_t find_by_text(const char *text, const report_source *source, const report_span *spans,
                           size_t count)
{
    word wanted = longest_word(text);
    if (wanted.size < SHORTEST_IN_BYTES || !source->size)
        return 0;
    const uint8_t *first = memmem(source->bytes, source->size, wanted.text, wanted.size);
    if (!first)
        return 0;
    size_t at = (size_t)(first - source->bytes);
    if (memmem(first + 1, source->size - at - 1, wanted.text, wanted.size))
        return 0;
    for (size_t i = 0; i < count; i++)
        if (source->offset + at - spans[i].offset < spans[i].size)
            return i + 1;
    return 0;
}

/* Whether a span's meaning begins with the last step of the path. That of a length does not. */
static bool names_field(const report_span *span, const char *path)
{
    const char *dot = strrchr(path, '.');
    const char *name = dot ? dot + 1 : path;
    size_t length = strcspn(name, "[");
    return length && strncmp(span->meaning, name, length) == 0 &&
           strchr(" :,", span->meaning[length]);
}

/* How well a span's path matches that of a fault: the length of the steps that they share. */
static size_t likeness(const char *span, const char *fault)
{
    size_t shared = 0;
    for (size_t i = 0;; i++) {
        if (strchr(".[", span[i]) && strchr(".[", fault[i]))
            shared = i;
        if (span[i] != fault[i])
            return shared;
        if (!span[i])
            return shared ? shared + 1 : 0;
    }
}

static size_t find_by_path(const report_case *test, const char *path, const report_span *spans,
                           size_t count)
{
    size_t best = 0;
    size_t best_score = 0;
    for (size_t i = 0; i < count; i++) {
        size_t score = 8 * likeness(spans[i].path, path);
        /* The same path stands in every frame of a stream, so the rest breaks ties. */
        if (test->occurrence_count && test->occurrences[0].offset - spans[i].offset < spans[i].size)
            score += 4;
        if (score && names_field(&spans[i], path))
            score += *test->expected && strstr(spans[i].meaning, test->expected) ? 2 : 1;
        if (score > best_score) {
            best = i + 1;
            best_score = score;
        }
    }
    return best;
}

/* The spans of a golden vector have no paths, only comments. Exactly one must name the field. */
static size_t find_by_name(const char *path, const report_span *spans, size_t count)
{
    size_t found = 0;
    for (size_t i = 0; i < count; i++) {
        if (!names_field(&spans[i], path))
            continue;
        if (found)
            return 0;
        found = i + 1;
    }
    return found;
}

size_t fault_span_find(const report_case *test, const report_source *source,
                       const report_span *spans, size_t count)
{
    /* A crash has no first difference, so the field that the case is about is the best guess. */
    const char *focus = json_string_value(json_object_get(source->outcomes, "focus"));
    const char *path = *test->path || !focus ? test->path : focus;
    size_t found = 0;
    if (!test->occurrence_count) {
        found = find_by_text(test->expected, source, spans, count);
        found = found ? found : find_by_text(test->actual, source, spans, count);
    }
    found = found ? found : find_by_path(test, path, spans, count);
    return found ? found : find_by_name(path, spans, count);
}
