/* The record of a fuzz run as text. */
#include "campaign/campaign.h"

#include <string.h>

#include "base/escape.h"

static void add_text(buffer *out, const json_t *object, const char *key)
{
    const json_t *text = json_object_get(object, key);
    if (text)
        escape_terminal(out, json_string_value(text), json_string_length(text));
}

static long long number_at(const json_t *object, const char *key)
{
    return json_integer_value(json_object_get(object, key));
}

static const char *plural(long long count)
{
    return count == 1 ? "" : "s";
}

static void add_row(buffer *out, const char *label, const json_t *entry, const char *key)
{
    if (!json_object_get(entry, key))
        return;
    buffer_printf(out, "\n  %-9s", label);
    add_text(out, entry, key);
}

static void add_finding(buffer *out, const json_t *entry)
{
    static const char *const rows[][2] = {{"at", "path"},
                                          {"expected", "expected"},
                                          {"actual", "actual"},
                                          {"input", "oddity"},
                                          {"fed", "fedFile"}};
    bool is_crash = strcmp(json_string_value(json_object_get(entry, "kind")), "crash") == 0;
    bool is_named = json_object_get(entry, "featureClause");
    buffer_puts(out, json_object_get(entry, "known") ? "known " : "");
    add_text(out, entry, "kind");
    buffer_puts(out, ": ");
    add_text(out, entry, "title");
    add_row(out, "clause", entry, is_named ? "featureClause" : "clause");
    if (is_named)
        add_row(out, "seen", entry, is_crash ? "cause" : "reason");
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++)
        add_row(out, rows[i][0], entry, rows[i][1]);
    long long size = number_at(entry, "size"), hits = number_at(entry, "hits");
    add_row(out, "file", entry, "file");
    buffer_printf(out, " (%lld byte%s, ", size, plural(size));
    add_text(out, entry, "state");
    buffer_printf(out, "; found %lld time%s)\n  %-9s", hits, plural(hits), "rerun");
    add_text(out, entry, "rerun");
    buffer_puts(out, "\n\n");
}

void fuzz_print(const json_t *record, FILE *out)
{
    const json_t *entries = json_object_get(record, "findings");
    long long count = (long long)json_array_size(entries), inputs = number_at(record, "inputs");
    buffer text = {0};
    for (size_t i = 0; i < json_array_size(entries); i++)
        add_finding(&text, json_array_get(entries, i));
    buffer_printf(
        &text, "%lld finding%s in %lld input%s (%.1f s); %lld compared with the reference\n", count,
        plural(count), inputs, plural(inputs),
        json_number_value(json_object_get(record, "seconds")), number_at(record, "compared"));
    if (number_at(record, "unlisted") > 0)
        buffer_printf(&text, "%lld more inputs failed for causes past the limit of %lld\n",
                      number_at(record, "unlisted"), count);
    fputs(text.data, out);
    buffer_free(&text);
}
