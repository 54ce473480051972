#include "subject/reply_json.h"

#include "base/hex.h"
#include "base/memory.h"
#include "base/utf8.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

enum {
    MAX_DEPTH = 1000, /* half of what Jansson reads */
    CONTAINER_BYTES = 224,
    VALUE_BYTES = 96,
    ESCAPE = 6 /* the length of \uXXXX */
};

size_t reply_weigh(const char *line, size_t size)
{
    size_t containers = 0, values = 1;
    bool in_string = false;
    for (size_t i = 0; i < size; i++) {
        if (line[i] == '"') {
            in_string = !in_string;
        } else if (in_string) {
            i += line[i] == '\\';
        } else {
            containers += line[i] == '{' || line[i] == '[';
            values += line[i] == ',';
        }
    }
    return containers > REPLY_MAX_CONTAINERS || values > REPLY_MAX_VALUES
               ? 0
               : size + containers * CONTAINER_BYTES + values * VALUE_BYTES;
}

/* 1 for the escape of a high surrogate, 2 for that of a low one, and otherwise 0. */
static int surrogate_at(const char *at, const char *end)
{
    if (end - at < ESCAPE || strncmp(at, "\\u", 2) != 0 ||
        hex_run(at + 2, at + ESCAPE) != at + ESCAPE || hex_digit_value(at[2]) != 0xD ||
        hex_digit_value(at[3]) < 8)
        return 0;
    return hex_digit_value(at[3]) < 0xC ? 1 : 2;
}

static void fit_string(const char *at, const char *end, buffer *out)
{
    uint32_t character;
    for (size_t length; at < end; at += length) {
        int half = surrogate_at(at, end);
        if (half == 1 && surrogate_at(at + ESCAPE, end) == 2) {
            buffer_add(out, at, length = (size_t)2 * ESCAPE);
        } else if (half) {
            buffer_putc(out, '\\');
            buffer_add(out, at, length = ESCAPE);
        } else if ((length = *at == '\\' && at + 1 < end
                                 ? 2
                                 : utf8_decode(at, (size_t)(end - at), &character))) {
            buffer_add(out, at, length);
        } else {
            buffer_printf(out, "\\\\x%02x", (uint8_t)*at);
            length = 1;
        }
    }
}

static size_t special_float(const char *text)
{
    static const char *const words[] = {"NaN", "Infinity", "-Infinity"};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++)
        if (strncmp(text, words[i], strlen(words[i])) == 0)
            return strlen(words[i]);
    return 0;
}

/* The length of the string, number or single character at `text`, which ends in a NUL. */
static size_t token_length(const char *text)
{
    size_t length = special_float(text);
    if (length)
        return length;
    if (isdigit((unsigned char)*text))
        return strspn(text, "0123456789+-.eE");
    for (length = 1; *text == '"' && text[length] && text[length] != '"';)
        length += text[length] == '\\' && text[length + 1] ? 2 : 1;
    return length + (*text == '"' && text[length]);
}

static void fit_to_parser(const char *text, buffer *out)
{
    long depth = 0;
    for (size_t length; *text; text += length) {
        bool opens = *text == '[' || *text == '{';
        length = token_length(text);
        depth += opens;
        if (depth > MAX_DEPTH)
            buffer_puts(out, opens && depth == MAX_DEPTH + 1 ? "null" : "");
        else if (*text == '"')
            fit_string(text, text + length, out);
        else if (special_float(text))
            buffer_printf(out, "\"%.*s\"", (int)length, text);
        else if (isdigit((unsigned char)*text) && isinf(strtod(text, NULL)))
            buffer_puts(out, "1e308");
        else
            buffer_add(out, text, length);
        depth -= *text == ']' || *text == '}';
    }
}

json_t *reply_parse(const char *line, size_t size, json_error_t *error)
{
    const size_t flags = JSON_DECODE_ANY | JSON_ALLOW_NUL;
    json_t *reply = json_loadb(line, size, flags, error);
    if (reply || memchr(line, '\0', size))
        return reply;
    char *text = xmemdup(line, size);
    buffer fitted = {0};
    fit_to_parser(text, &fitted);
    reply = json_loadb(buffer_text(&fitted), fitted.size, flags | JSON_DECODE_INT_AS_REAL, error);
    buffer_free(&fitted);
    free(text);
    return reply;
}
