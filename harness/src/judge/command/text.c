#include "judge/command/text.h"

#include <ctype.h>
#include <string.h>

#include "base/memory.h"
#include "base/utf8.h"
#include "cases/marker.h"

enum { REPLACEMENT = 0xFFFD, ELLIPSIS = 0x2026, UNREADABLE = 0x110000, NEAR = 8, QUOTED = 60 };

typedef struct {
    const char *at, *end;
} text_cursor;

static uint32_t read_digits(text_cursor *text, size_t skip, size_t most, int base)
{
    char digits[9] = "", *stop;
    size_t left = (size_t)(text->end - text->at) - skip;
    memcpy(digits, text->at + skip, left < most ? left : most);
    uint32_t number = (uint32_t)strtoul(digits, &stop, base);
    text->at += skip + (size_t)(stop - digits);
    return stop > digits && number < UNREADABLE ? number : UNREADABLE;
}

static bool starts_with(const text_cursor *text, const char *start)
{
    return (size_t)(text->end - text->at) >= strlen(start) &&
           memcmp(text->at, start, strlen(start)) == 0;
}

/* UNREADABLE stands for an escape of bytes, a named entity, or a byte that is no UTF-8. */
static uint32_t next_shown(text_cursor *text)
{
    uint32_t character;
    if (starts_with(text, "\\u{"))
        return read_digits(text, 3, 6, 16);
    if (starts_with(text, "\\u")) {
        character = read_digits(text, 2, 4, 16);
        if (character >> 10 == 0xD800 >> 10 && starts_with(text, "\\u"))
            return 0x10000 + ((character & 0x3FF) << 10) + (read_digits(text, 2, 4, 16) & 0x3FF);
        return character;
    }
    if (starts_with(text, "\\U"))
        return read_digits(text, 2, 8, 16);
    if (starts_with(text, "&#"))
        return starts_with(text, "&#x") ? read_digits(text, 3, 6, 16) : read_digits(text, 2, 7, 10);
    size_t size = utf8_decode(text->at, (size_t)(text->end - text->at), &character);
    text->at += size ? size : 1;
    return size ? character : UNREADABLE;
}

static uint32_t next_sent(text_cursor *text)
{
    uint32_t character = UNREADABLE;
    size_t size = utf8_decode(text->at, (size_t)(text->end - text->at), &character);
    text->at += size ? size : 1;
    return character;
}

/* Spaces and marks are where quoting and wrapping happen, so only letters and digits count. */
static uint32_t next_letter(text_cursor *text, uint32_t (*next)(text_cursor *), const char **start)
{
    while (text->at < text->end) {
        *start = text->at;
        uint32_t character = next(text);
        if (character >= 0x80 || isalnum((int)character))
            return character < 0x80 ? (uint32_t)tolower((int)character) : character;
    }
    *start = text->at;
    return 0;
}

typedef struct {
    uint32_t sent, shown; /* the first letters that differ; 0 at the end */
    const char *sent_at, *shown_at;
    const char *agreed;      /* in the output, after the last letter that did not */
    const char *last_agreed; /* the start of that letter */
    bool has_agreed_beyond_ascii;
} difference;

static difference find_difference(text_cursor sent, text_cursor shown)
{
    difference found = {.agreed = shown.at, .last_agreed = shown.at};
    while ((found.sent = next_letter(&sent, next_sent, &found.sent_at)) &&
           (found.shown = next_letter(&shown, next_shown, &found.shown_at)) == found.sent) {
        found.agreed = shown.at;
        found.last_agreed = found.shown_at;
        found.has_agreed_beyond_ascii |= found.sent >= 0x80;
    }
    return found;
}

static bool has_ellipsis(const difference *found, const char *end)
{
    size_t near = (size_t)(end - found->agreed) < NEAR ? (size_t)(end - found->agreed) : NEAR;
    return found->shown == ELLIPSIS || memmem(found->agreed, near, "..", 2) ||
           memchr(found->agreed, '~', near);
}

/* After a stand-in for a character, or a line that is wrapped, the text goes on to its end. */
static bool goes_on(const difference *found, text_cursor sent, const char *end)
{
    return sent.end - found->sent_at >= MARKER_SIZE &&
           memmem(found->agreed, (size_t)(end - found->agreed), sent.end - MARKER_SIZE,
                  MARKER_SIZE);
}

static void word_miss(const tpeg_node *string, text_cursor sent, const char *start,
                      const difference *found, const char *end, verdict *out)
{
    size_t skipped = found->sent_at - sent.at > QUOTED ? QUOTED / 2 : 0;
    const char *own = skipped ? found->sent_at - skipped : sent.at;
    const char *other = skipped ? found->agreed - skipped : start;
    while ((*own & 0xC0) == 0x80)
        own++;
    while ((*other & 0xC0) == 0x80)
        other++;
    size_t size = (size_t)(end - other) < 2 * QUOTED ? (size_t)(end - other) : 2 * QUOTED;
    const char *line_end = memchr(other, '\n', size);
    verdict_at_value(out, string);
    VERDICT_SET(out->expected, "%s%.*s", skipped ? "..." : "", 2 * QUOTED, own);
    VERDICT_SET(out->actual, "%s%.*s", skipped ? "..." : "",
                (int)(line_end ? (size_t)(line_end - other) : size), other);
    out->field = string->field;
}

/* The characters up to the marker that ends the text, for the check on table 1. */
static bool is_fallback(case_judge *judge, const tpeg_node *string, text_cursor sent,
                        text_cursor shown)
{
    const char *stop = memmem(shown.at + 1, (size_t)(shown.end - shown.at - 1),
                              sent.end - MARKER_SIZE, MARKER_SIZE);
    buffer text = {0};
    for (shown.end = stop ? stop + MARKER_SIZE : shown.at; shown.at < shown.end;) {
        uint32_t character = next_shown(&shown);
        utf8_append(&text, utf8_is_character(character) ? character : REPLACEMENT);
    }
    bool is_table_1 = stop && verdict_is_fallback(judge, string, text.data, text.size);
    buffer_free(&text);
    return is_table_1;
}

/* From the first wrong character to the last, if the text goes on to its end. */
static text_cursor wrong_characters(const difference *found, text_cursor sent, const char *end)
{
    text_cursor first = {found->shown_at, end};
    next_shown(&first);
    const char *sent_end = sent.end - MARKER_SIZE,
               *stop = goes_on(found, sent, end)
                           ? memmem(first.at, (size_t)(end - first.at), sent_end, MARKER_SIZE)
                           : NULL;
    for (; stop && stop > first.at && sent_end > found->sent_at && stop[-1] == sent_end[-1]; stop--)
        sent_end--;
    return (text_cursor){found->shown_at, stop ? stop : first.at};
}

static void compare(case_judge *judge, const tpeg_node *string, text_cursor sent,
                    const transcript *output, const token *marker, verdict *out)
{
    text_cursor shown = {marker->text, output->text + output->size};
    difference found = find_difference(sent, shown);
    if (!found.sent)
        return;
    bool is_upper = shown.at[1] == 'Q', is_whole = goes_on(&found, sent, shown.end);
    bool is_lawful = has_ellipsis(&found, shown.end) ||
                     memmem(shown.at, (size_t)(shown.end - shown.at), string->bytes, string->size);
    bool is_cut = !is_lawful && !is_whole && found.sent_at - sent.at > 2 * (ptrdiff_t)MARKER_SIZE &&
                  (found.shown != UNREADABLE || found.has_agreed_beyond_ascii);
    bool is_other = !is_lawful && !is_cut && found.sent >= 0x80 && found.shown >= 0x80 &&
                    found.shown != UNREADABLE && (!is_upper || found.shown == REPLACEMENT);
    if (is_other)
        verdict_miss(out, "The text of %s is printed with wrong characters.", verdict_name(string));
    else if (is_cut)
        verdict_miss(
            out,
            "The text of %s is cut after %zu of its %zu bytes in UTF-8, and nothing shows the cut.",
            verdict_name(string), (size_t)(found.sent_at - sent.at), (size_t)(sent.end - sent.at));
    else
        verdict_excuse(
            out, "The command shortens or escapes the text in a way that cannot be compared.");
    if (out->result == RESULT_FAIL) {
        /* A text that is cut has no wrong character, so its last one is marked. */
        text_cursor wrong = is_other ? wrong_characters(&found, sent, shown.end)
                                     : (text_cursor){found.last_agreed, found.agreed};
        word_miss(string, sent, shown.at, &found, shown.end, out);
        out->mark = (output_mark){.offset = (size_t)(wrong.at - output->text),
                                  .size = (size_t)(wrong.end - wrong.at)};
    }
    if (is_other && is_fallback(judge, string, sent, shown))
        verdict_fallback(string, out);
}

void text_judge(case_judge *judge, const tpeg_node *string, const transcript *output,
                const token *marker, verdict *out)
{
    json_t *value = form_write(&judge->json, string);
    const char *text = json_string_value(value), *start = text ? strstr(text, "Zq") : NULL;
    verdict first = *out, next = *out;
    /* A command may print a string twice: short in a heading, and whole below. */
    for (const token *at = marker; start && at; at = transcript_with(output, marker->value, at)) {
        next = *out;
        compare(judge, string, (text_cursor){start, start + strlen(start)}, output, at, &next);
        first = at == marker || (next.result == RESULT_PASS && !at->is_dump) ? next : first;
    }
    *out = first;
    json_decref(value);
}
