#include "base/escape.h"

#include "base/memory.h"
#include "base/utf8.h"

#include <ctype.h>
#include <string.h>

bool escape_is_control(uint32_t character)
{
    static const uint32_t ranges[][2] = {{0x0000, 0x001F}, {0x007F, 0x009F}, {0x061C, 0x061C},
                                         {0x200E, 0x200F}, {0x2028, 0x202E}, {0x2066, 0x2069}};
    for (size_t i = 0; i < sizeof ranges / sizeof *ranges && character >= ranges[i][0]; i++)
        if (character <= ranges[i][1])
            return true;
    return false;
}

static bool ends_with(const char *text, size_t size, const char *end)
{
    return size >= strlen(end) && memcmp(text + size - strlen(end), end, strlen(end)) == 0;
}

bool escape_is_ci_command(const char *text, size_t size, size_t at)
{
    if (text[at] == '[') {
        while (at && isalpha((uint8_t)text[at - 1]))
            at--;
        return ends_with(text, at, "##");
    }
    if (text[at] != ':' || at + 1 == size)
        return false;
    if (isdigit((uint8_t)text[at + 1]))
        return ends_with(text, at, "section_start") || ends_with(text, at, "section_end");
    /* GitHub obeys it only after white space at the start of a line, but wrapping can bring any
     * word there. Its white space includes that of Unicode. */
    bool starts_word = !at || (uint8_t)text[at - 1] <= ' ' || (uint8_t)text[at - 1] >= 0x80;
    return starts_word && text[at + 1] == ':' && at + 2 < size && isalpha((uint8_t)text[at + 2]);
}

static void add_without_commands(buffer *out, const char *text, size_t size, const char *prefix)
{
    size_t done = 0;
    for (size_t at = 0; at < size; at++) {
        if (!escape_is_ci_command(text, size, at))
            continue;
        buffer_add(out, text + done, at - done);
        buffer_printf(out, "%s%02x", prefix, text[at]);
        done = at + 1;
    }
    buffer_add(out, text + done, size - done);
}

static void add_control(buffer *out, uint32_t character)
{
    if (character == '\n')
        buffer_puts(out, "\\n");
    else if (character == '\r')
        buffer_puts(out, "\\r");
    else if (character == '\t')
        buffer_puts(out, "\\t");
    else if (character < 0x80)
        buffer_printf(out, "\\x%02x", character);
    else
        buffer_printf(out, "\\u%04x", character);
}

typedef enum { KEEP_NONE, KEEP_LAYOUT, KEEP_ALL } kept_controls;

static bool is_kept(uint32_t character, kept_controls kept)
{
    return kept == KEEP_ALL || !escape_is_control(character) ||
           (kept == KEEP_LAYOUT && (character == '\n' || character == '\t'));
}

static void escape(buffer *out, const uint8_t *bytes, size_t size, kept_controls kept)
{
    buffer_puts(out, "");
    for (size_t at = 0; at < size;) {
        uint32_t character = 0;
        size_t length = utf8_decode(bytes + at, size - at, &character);
        if (length == 0)
            buffer_printf(out, "\\x%02x", bytes[at++]);
        else if (is_kept(character, kept))
            buffer_add(out, bytes + at, length);
        else
            add_control(out, character);
        at += length;
    }
}

void escape_controls(buffer *out, const void *bytes, size_t size)
{
    escape(out, bytes, size, KEEP_NONE);
}

void escape_controls_lines(buffer *out, const void *bytes, size_t size)
{
    escape(out, bytes, size, KEEP_LAYOUT);
}

static void escape_printed(buffer *out, const void *bytes, size_t size, kept_controls kept)
{
    buffer text = {0};
    escape(&text, bytes, size, kept);
    add_without_commands(out, buffer_text(&text), text.size, "\\x");
    buffer_free(&text);
}

void escape_terminal(buffer *out, const void *bytes, size_t size)
{
    escape_printed(out, bytes, size, KEEP_NONE);
}

void escape_terminal_lines(buffer *out, const void *bytes, size_t size)
{
    escape_printed(out, bytes, size, KEEP_LAYOUT);
}

void escape_json_text(buffer *out, const char *text, size_t size)
{
    add_without_commands(out, text, size, "\\u00");
}

json_t *escape_json(const void *bytes, size_t size)
{
    buffer text = {0};
    escape(&text, bytes, size, KEEP_ALL);
    json_t *string = must(json_stringn_nocheck(text.data, text.size));
    buffer_free(&text);
    return string;
}

void escape_shell(buffer *out, const char *word)
{
    /* '=' is safe only after a dash: a first word such as a=b would be an assignment. */
    static const char plain[] = "=abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
                                "0123456789_-+.,/:@%";
    if (*word && word[strspn(word, *word == '-' ? plain : plain + 1)] == '\0') {
        buffer_puts(out, word);
        return;
    }
    buffer_putc(out, '\'');
    for (; *word; word++) {
        if (*word == '\'')
            buffer_puts(out, "'\\''");
        else
            buffer_putc(out, *word);
    }
    buffer_putc(out, '\'');
}

/* The length of the character at `at`, or 0 if it must be spelled out. */
static size_t visible_length(const char *word, size_t size, size_t at)
{
    uint32_t character = 0;
    size_t length = utf8_decode(word + at, size - at, &character);
    return escape_is_control(character) || escape_is_ci_command(word, size, at) ? 0 : length;
}

static bool is_visible(const char *word, size_t size)
{
    size_t at = 0;
    for (size_t length; at < size && (length = visible_length(word, size, at)) > 0;)
        at += length;
    return at == size;
}

void escape_shell_visibly(buffer *out, const char *word)
{
    size_t size = strlen(word);
    if (is_visible(word, size)) {
        escape_shell(out, word);
        return;
    }
    buffer_puts(out, "$'");
    for (size_t at = 0; at < size;) {
        size_t length = visible_length(word, size, at);
        if (word[at] == '\'' || word[at] == '\\')
            buffer_putc(out, '\\');
        if (length == 0)
            buffer_printf(out, "\\x%02x", (uint8_t)word[at++]);
        buffer_add(out, word + at, length);
        at += length;
    }
    buffer_putc(out, '\'');
}

void escape_shell_words(buffer *out, const char *const *words)
{
    for (; *words; words++) {
        buffer_putc(out, ' ');
        escape_shell_visibly(out, *words);
    }
}
