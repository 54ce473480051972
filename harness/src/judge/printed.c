#include "judge/printed.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#include "base/buffer.h"
#include "base/utf8.h"

enum { TOKEN = 32, SUFFIX = 3, TIME_SIZE = 19, DATE_SIZE = 10, REPLACEMENT = 0xFFFD };

static bool is_time(const tpeg_node *node)
{
    return tpeg_type_of(node)->display == TPEG_SHOW_TIME;
}

/* A number in decimal, or a time as 2036-01-02 03:04:05. */
static void token_of(const tpeg_node *node, char text[TOKEN])
{
    if (!is_time(node)) {
        snprintf(text, TOKEN, "%" PRId64, node->number + tpeg_type_of(node)->bias);
        return;
    }
    tpeg_time_format((uint32_t)node->number, text);
    text[DATE_SIZE] = ' ';
    text[TIME_SIZE] = '\0';
}

/* Reads such a token, and returns its end, or NULL if none is there. */
static const char *read_token(const char *at, const char *end, bool as_time, char text[TOKEN])
{
    size_t size = 0;
    if (as_time) {
        for (const char *shape = "0000-00-00 00:00:00"; *shape && at < end; shape++, at++) {
            if (*shape == '0' ? !isdigit((uint8_t)*at)
                              : *at != *shape && !(*shape == ' ' && *at == 'T'))
                return NULL;
            text[size++] = (char)(*shape == '0' ? *at : *shape);
        }
        text[size] = '\0';
        return size == TIME_SIZE ? at : NULL;
    }
    if (at < end && *at == '-')
        text[size++] = *at++;
    while (end - at > 1 && *at == '0' && isdigit((uint8_t)at[1]))
        at++;
    for (; at < end && isdigit((uint8_t)*at) && size < TOKEN - 1; at++)
        text[size++] = *at;
    text[size] = '\0';
    return size > 0 && isdigit((uint8_t)text[size - 1]) ? at : NULL;
}

typedef struct {
    char token[TOKEN];
    text_span label;
    const char *at, *after;
} printed_value;

/* Moves on to the next token of the output. Start with a zeroed one. */
static bool next_value(text_span output, bool as_time, printed_value *value)
{
    const char *end = output.text + output.size;
    for (const char *at = value->after ? value->after : output.text; at < end; at++) {
        bool follows_digit = at > output.text && isdigit((uint8_t)at[-1]);
        value->after = follows_digit ? NULL : read_token(at, end, as_time, value->token);
        if (value->after) {
            value->at = at;
            value->label = marker_label(output, at);
            return true;
        }
    }
    return false;
}

/* Finds the value with an ordinal among those of a label, and returns how many there are. */
static size_t find_labelled(text_span output, bool as_time, text_span label, size_t ordinal,
                            printed_value *found)
{
    size_t count = 0;
    for (printed_value value = {0}; next_value(output, as_time, &value);)
        if (marker_same_label(value.label, label) && count++ == ordinal)
            *found = value;
    return count;
}

static bool has_word(text_span label)
{
    size_t letters = 0;
    for (size_t i = 0; i < label.size; i++)
        letters += isalpha((uint8_t)label.text[i]) != 0;
    return letters >= 2 && !memchr(label.text, '\0', label.size);
}

void printed_learn(const test_case *test, text_span output, text_span control_output, verdict *out)
{
    const tpeg_node *focus = test->expectation->focus;
    char own[TOKEN], other[TOKEN];
    tpeg_node earlier = *focus;
    earlier.number = test->expectation->control_number;
    token_of(focus, own);
    token_of(&earlier, other);
    for (printed_value value = {0};
         strcmp(own, other) != 0 && next_value(output, is_time(focus), &value);) {
        if (strcmp(value.token, own) != 0 || !has_word(value.label))
            continue;
        printed_value twin = {0};
        size_t ordinal = find_labelled((text_span){output.text, (size_t)(value.at - output.text)},
                                       is_time(focus), value.label, SIZE_MAX, &twin);
        if (find_labelled(control_output, is_time(focus), value.label, ordinal, &twin) ==
                find_labelled(output, is_time(focus), value.label, SIZE_MAX, &twin) &&
            strcmp(twin.token, other) == 0) {
            VERDICT_SET(out->label, "%.*s", (int)value.label.size, value.label.text);
            out->ordinal = ordinal;
            return;
        }
    }
}

/* A unit or a decimal point after the number means that it is written in another way. */
static bool same_suffix(text_span a, const char *after_a, text_span b, const char *after_b)
{
    for (int i = 0; i < SUFFIX; i++, after_a++, after_b++) {
        bool ends_a = after_a == a.text + a.size || *after_a == '\n';
        bool ends_b = after_b == b.text + b.size || *after_b == '\n';
        if (ends_a || ends_b)
            return ends_a == ends_b;
        if (*after_a != *after_b)
            return false;
    }
    return true;
}

void printed_number(const test_case *test, text_span output, const verdict *control,
                    text_span control_output, verdict *out)
{
    const tpeg_node *focus = test->expectation->focus;
    text_span label = {control->label, strlen(control->label)};
    printed_value value = {0}, model = {0};
    char expected[TOKEN];
    if (label.size == 0 || tpeg_type_of(focus)->kind == TPEG_FLOAT ||
        find_labelled(output, is_time(focus), label, control->ordinal, &value) !=
            find_labelled(control_output, is_time(focus), label, control->ordinal, &model) ||
        !value.after || !model.after)
        return;
    token_of(focus, expected);
    if (strcmp(value.token, expected) == 0 ||
        !same_suffix(output, value.after, control_output, model.after))
        return;
    verdict_miss(out, "The value of %s is wrong.", verdict_name(focus));
    tpeg_path(focus, out->path, sizeof out->path);
    VERDICT_SET(out->expected, "%s %s", control->label, expected);
    VERDICT_SET(out->actual, "%s %s", control->label, value.token);
}

static uint32_t read_hex(const char **at, const char *end, int digits)
{
    char text[9] = "";
    if (end - *at < 2 + digits)
        return REPLACEMENT;
    memcpy(text, *at + 2, (size_t)digits);
    *at += 2 + digits;
    return strspn(text, "0123456789abcdefABCDEF") == (size_t)digits
               ? (uint32_t)strtoul(text, NULL, 16)
               : REPLACEMENT;
}

/* The characters that the output shows, as UTF-8 or as JSON's escapes. False if it has anything
 * else: other escapes, another encoding, or stand-ins for what a terminal cannot show. */
static bool read_characters(const char *at, const char *end, buffer *text)
{
    while (at < end) {
        uint32_t character = REPLACEMENT;
        if (at[0] == '\\' && end - at > 1 && at[1] == 'u') {
            character = read_hex(&at, end, 4);
            if (character >> 10 == 0xD800 >> 10 && at < end && *at == '\\')
                character = 0x10000 + ((character & 0x3FF) << 10) + (read_hex(&at, end, 4) & 0x3FF);
        } else {
            size_t size = utf8_decode(at, (size_t)(end - at), &character);
            at += size;
            if (size == 0 || strchr("\\?&%=<.", (int)(character < 0x80 ? character : 1)))
                return false;
        }
        if (character == REPLACEMENT || character >> 11 == 0xD800 >> 11)
            return false;
        utf8_append(text, character);
    }
    return true;
}

static bool is_ascii(const buffer *text)
{
    for (size_t i = 0; i < text->size; i++)
        if ((uint8_t)text->data[i] >= 0x80)
            return false;
    return true;
}

/* What stands between two markers, if the output has both close together. */
static bool find_between(text_span output, const char *sent, size_t size, buffer *shown)
{
    case_marker before = {0}, after = {0};
    memcpy(before.text, sent, MARKER_SIZE);
    memcpy(after.text, sent + size - MARKER_SIZE, MARKER_SIZE);
    const char *start = marker_find(output, output.text, &before);
    const char *end = start ? marker_find(output, start + MARKER_SIZE, &after) : NULL;
    if (!end || memcmp(start, before.text, MARKER_SIZE) != 0 ||
        memchr(start, '\n', (size_t)(end - start)))
        return false;
    return read_characters(start, end + MARKER_SIZE, shown);
}

void printed_text(case_judge *judge, const test_case *test, text_span output, verdict *out)
{
    const tpeg_node *focus = test->expectation->focus;
    json_t *sent = form_write(&judge->json, focus);
    const char *text = json_string_value(sent);
    buffer shown = {0};
    /* Bytes that are passed on as they came may be valid UTF-8 by chance. */
    if (find_between(output, text, strlen(text), &shown) && !is_ascii(&shown) &&
        strcmp(buffer_text(&shown), text) != 0 &&
        !memmem(output.text, output.size, focus->bytes, focus->size)) {
        verdict_miss(out, "The text of %s is printed with other characters.", verdict_name(focus));
        tpeg_path(focus, out->path, sizeof out->path);
        VERDICT_SET(out->expected, "%s", text);
        VERDICT_SET(out->actual, "%s", buffer_text(&shown));
        if (verdict_is_fallback(judge, focus, shown.data, shown.size))
            verdict_fallback(focus, out);
    }
    buffer_free(&shown);
    json_decref(sent);
}
