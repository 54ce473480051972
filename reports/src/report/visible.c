#include "report/visible.h"

#include <string.h>

#include "base/escape.h"
#include "base/memory.h"
#include "reports/report.h"

enum { MAX_LINE = 16384, MAX_MEMBERS = 32, MAX_MEMBER_BYTES = 16384, MAX_DEPTH = 100 };

static const char gap[] = " […] ";

typedef void escaper(buffer *out, const void *bytes, size_t size);

static bool is_plain(const char *text, size_t size)
{
    for (size_t i = 0; i < size; i++)
        if (text[i] < ' ' || text[i] > '~')
            return false;
    return true;
}

static bool continues_character(char c)
{
    return ((unsigned char)c & 0xC0) == 0x80;
}

/* XML has no way to write U+FFFE and U+FFFF. */
static void add_escaped(buffer *out, escaper *escape, const char *text, size_t size)
{
    size_t start = 0;
    for (size_t i = 0; i + 3 <= size; i++) {
        bool fffe = memcmp(text + i, "\xEF\xBF\xBE", 3) == 0;
        if (fffe || memcmp(text + i, "\xEF\xBF\xBF", 3) == 0) {
            escape(out, text + start, i - start);
            buffer_puts(out, fffe ? "\\ufffe" : "\\uffff");
            start = i + 3;
        }
    }
    escape(out, text + start, size - start);
}

static const char *without_middle(memory_arena *arena, const char *text, size_t size, size_t limit)
{
    size_t head = (limit - strlen(gap)) / 2;
    size_t tail = size - head;
    while (continues_character(text[head]))
        head--;
    while (continues_character(text[tail]))
        tail++;
    return arena_format(arena, "%.*s%s%s", (int)head, text, gap, text + tail);
}

static const char *keep(memory_arena *arena, const char *text, size_t size)
{
    return memcpy(arena_array(arena, size + 1, 1), text, size);
}

static const char *visible(memory_arena *arena, escaper *escape, const char *text, size_t size,
                           size_t limit)
{
    if (!text || size == 0)
        return "";
    if (size <= limit && is_plain(text, size))
        return keep(arena, text, size);
    buffer safe = {0};
    if (size > 2 * limit) {
        add_escaped(&safe, escape, text, limit);
        add_escaped(&safe, escape, text + size - limit, limit);
    } else {
        add_escaped(&safe, escape, text, size);
    }
    const char *result = safe.size > limit
                             ? without_middle(arena, buffer_text(&safe), safe.size, limit)
                             : keep(arena, buffer_text(&safe), safe.size);
    buffer_free(&safe);
    return result;
}

const char *visible_line(memory_arena *arena, const char *text)
{
    return text ? visible(arena, escape_controls, text, strlen(text), MAX_LINE) : "";
}

const char *visible_lines(memory_arena *arena, const char *text, size_t size, size_t limit)
{
    return visible(arena, escape_controls_lines, text, size, limit);
}

typedef struct {
    memory_arena scratch;
    size_t bytes; /* roughly, of the JSON text so far */
} json_copier;

static json_t *copy_value(json_copier *copier, const json_t *value, unsigned depth);

static json_t *copy_container(json_copier *copier, const json_t *value, unsigned depth)
{
    json_t *copy = must(json_is_array(value) ? json_array() : json_object());
    const char *key;
    json_t *item;
    for (size_t i = 0; i < json_array_size(value) && copier->bytes <= MAX_MEMBER_BYTES; i++)
        json_array_append_new(copy, copy_value(copier, json_array_get(value, i), depth));
    json_object_foreach((json_t *)value, key, item)
    {
        if (copier->bytes > MAX_MEMBER_BYTES)
            break;
        const char *safe = visible_line(&copier->scratch, key);
        copier->bytes += strlen(safe);
        json_object_set_new(copy, safe, copy_value(copier, item, depth));
    }
    return copy;
}

static json_t *copy_value(json_copier *copier, const json_t *value, unsigned depth)
{
    copier->bytes += depth > MAX_DEPTH ? MAX_MEMBER_BYTES : 8;
    if (json_is_array(value) || json_is_object(value))
        return copy_container(copier, value, depth + 1);
    if (!json_is_string(value))
        return json_deep_copy(value);
    const char *safe = visible(&copier->scratch, escape_controls, json_string_value(value),
                               json_string_length(value), REPORT_MAX_OUTPUT);
    copier->bytes += strlen(safe);
    return json_string(safe);
}

const json_t *visible_object(memory_arena *arena, const json_t *object)
{
    if (!json_is_object(object))
        return NULL;
    json_t *copy = must(json_object());
    const char *key;
    json_t *member;
    json_object_foreach((json_t *)object, key, member)
    {
        if (json_object_size(copy) == MAX_MEMBERS)
            break;
        json_copier copier = {0};
        json_t *value = copy_value(&copier, member, 0);
        if (copier.bytes <= MAX_MEMBER_BYTES)
            json_object_set(copy, visible_line(&copier.scratch, key), value);
        json_decref(value);
        arena_free(&copier.scratch);
    }
    return arena_keep(arena, copy);
}
