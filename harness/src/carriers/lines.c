#include "carriers/lines.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { QUOTED_TITLE = 60, QUOTED_WORD = 24, END_OF_DOS_FILE = 0x1A, LATIN_NO_BREAK_SPACE = 0xA0 };

bool text_starts_with(const char *at, const char *end, const char *prefix)
{
    size_t size = strlen(prefix);
    return (size_t)(end - at) >= size && strncasecmp(at, prefix, size) == 0;
}

size_t blank_size(const char *at, const char *end)
{
    static const char *const wide[] = {"\u00A0", "\u2009", "\u200B", "\u202F", "\uFEFF"};
    if (at == end)
        return 0;
    unsigned char first = (unsigned char)*at;
    if (first < 0x80)
        return isspace(first) || first == END_OF_DOS_FILE;
    for (size_t i = 0; i < sizeof wide / sizeof *wide; i++)
        if (text_starts_with(at, end, wide[i]))
            return strlen(wide[i]);
    return first == LATIN_NO_BREAK_SPACE;
}

const char *skip_blanks(const char *at, const char *end)
{
    for (size_t size; (size = blank_size(at, end)) > 0;)
        at += size;
    return at;
}

static const char *trim_end(const char *at, const char *end)
{
    for (ptrdiff_t size = 3; size > 0;) {
        if (end - at >= size && blank_size(end - size, end) == (size_t)size) {
            end -= size;
            size = 3;
        } else {
            size--;
        }
    }
    return end;
}

/* Before the last word, or within a very long one after a whole number of base64 groups. */
static size_t place_to_cut(const uint8_t *bytes)
{
    size_t word = LINE_PIECE;
    while (word > 0 && (isalnum(bytes[word - 1]) || bytes[word - 1] >= 0x80))
        word--;
    if (word < LINE_PIECE / 2)
        return word + (LINE_PIECE - 4 - word) / 4 * 4;
    size_t cut = word;
    while (cut + 2 > word && bytes[cut - 1] != '\0' && strchr("\\(/*", bytes[cut - 1]))
        cut--;
    return cut;
}

bool line_next(line_cursor *cursor, arrival *in)
{
    if (cursor->after_return && in->size > 0) {
        *in = arrival_after(*in, in->bytes[0] == '\n');
        cursor->after_return = false;
    }
    size_t most = in->size < LINE_PIECE ? in->size : LINE_PIECE;
    size_t size = 0;
    while (size < most && in->bytes[size] != '\n' && in->bytes[size] != '\r')
        size++;
    bool has_end = size < most;
    bool cut = size == LINE_PIECE;
    if (!has_end && !cut && (size == 0 || in->flow != FLOW_ENDED))
        return false;
    if (cut)
        size = place_to_cut(in->bytes);

    text_line *line = &cursor->line;
    line->resumed = line->cut;
    line->number += !line->resumed;
    line->cut = cut;
    line->at = skip_blanks((const char *)in->bytes, (const char *)in->bytes + size);
    line->end = trim_end(line->at, (const char *)in->bytes + size);
    cursor->after_return = has_end && in->bytes[size] == '\r';
    *in = arrival_after(*in, size + has_end);
    return true;
}

size_t lines_take(stage *self, line_cursor *cursor, arrival in,
                  void (*read)(stage *self, const text_line *line))
{
    arrival rest = in;
    while (!stage_failed(self) && line_next(cursor, &rest))
        if (line_size(&cursor->line) > 0)
            read(self, &cursor->line);
    return in.size - rest.size;
}

void line_skip_title(stage *self, const text_line *line)
{
    bool is_long = line_size(line) > QUOTED_TITLE;
    stage_notice(self, "line %llu is not data, and was skipped: %.*s%s", line->number,
                 is_long ? QUOTED_TITLE : (int)line_size(line), line->at, is_long ? "..." : "");
}

void line_fail(stage *self, const text_line *line, const char *at, const char *cause)
{
    const char *end = at;
    while (end < line->end && end - at < QUOTED_WORD && !blank_size(end, line->end))
        end++;
    stage_fail(self, "line %llu: '%.*s%s' %s", line->number, (int)(end - at), at,
               end - at == QUOTED_WORD ? "..." : "", cause);
}
