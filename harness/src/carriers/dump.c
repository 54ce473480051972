/* Hex dumps: an offset, bytes and perhaps the same bytes as text, as xxd, hexdump -C, od -t x1,
 * tcpdump and Wireshark write them. The offsets must add up, so no line goes missing unseen. */
#include "carriers/text_forms.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { MIN_OFFSET_DIGITS = 4, MAX_OFFSET_DIGITS = 16, OCTAL_DIGITS = 7, HALF_ROW = 8 };

typedef struct {
    uint64_t offset;
    size_t offset_digits, word_digits;
    bool has_colon;
    const char *at;   /* what is left of the line */
    const char *flaw; /* what is wrong there, or NULL */
    size_t count;
    uint8_t bytes[LINE_PIECE / 2];
} dump_row;

typedef struct {
    line_cursor cursor;
    bool started, repeats;
    dump_row last;
} dump_state;

static bool read_offset(const text_line *line, dump_row *row)
{
    const char *digits = line->at + (text_starts_with(line->at, line->end, "0x") ? 2 : 0);
    const char *end = hex_run(digits, line->end);
    row->offset_digits = (size_t)(end - digits);
    row->has_colon = end < line->end && *end == ':';
    row->at = end + row->has_colon;
    if (row->offset_digits < MIN_OFFSET_DIGITS || row->offset_digits > MAX_OFFSET_DIGITS ||
        (row->at < line->end && !blank_size(row->at, line->end)))
        return false;
    char text[MAX_OFFSET_DIGITS + 1] = {0};
    memcpy(text, digits, row->offset_digits);
    /* od counts in octal, and marks that only by the width. */
    bool is_octal = row->offset_digits == OCTAL_DIGITS && !row->has_colon;
    row->offset = strtoull(text, NULL, is_octal ? 8 : 16);
    return true;
}

/* Whether the text shows the row's bytes, in which each `swap` of them may be reversed. */
static bool shows_bytes(const dump_row *row, const char *at, const char *end, size_t swap)
{
    for (size_t i = 0; i < row->count; i++) {
        size_t word = i / swap * swap;
        size_t size = row->count - word < swap ? row->count - word : swap;
        uint8_t byte = row->bytes[word + size - 1 - (i - word)];
        if (byte == ' ')
            continue;
        at = skip_blanks(at, end);
        if (at == end || *at++ != (isprint(byte) ? (char)byte : '.'))
            return false;
    }
    return at == end;
}

/* Whether the bytes end before `next`, which a gap of `gap` blanks precedes. */
static bool bytes_end(const dump_row *row, const char *next, const char *end, size_t gap)
{
    if (row->count == 0)
        return false;
    if (*next == '|' || *next == '>' || shows_bytes(row, next, end, 1))
        return true;
    bool is_half_way = row->count % HALF_ROW == 0 && gap == 2 &&
                       (size_t)(hex_run(next, end) - next) == row->word_digits;
    return gap >= 2 && !is_half_way;
}

static void read_bytes(const text_line *line, dump_row *row)
{
    row->count = row->word_digits = 0;
    row->flaw = NULL;
    while (row->at < line->end) {
        size_t gap = 0;
        for (size_t size; (size = blank_size(row->at, line->end)) > 0; row->at += size)
            gap++;
        if (bytes_end(row, row->at, line->end, gap))
            return;
        const char *end = hex_run(row->at, line->end);
        size_t digits = (size_t)(end - row->at);
        bool has_dash = end < line->end && *end == '-';
        if (digits == 0 || digits % 2 != 0 ||
            (end < line->end && !has_dash && !blank_size(end, line->end))) {
            row->flaw = "is not whole bytes in hex";
            return;
        }
        row->word_digits = row->count == 0 ? digits : row->word_digits;
        row->count += hex_convert(row->at, end, row->bytes + row->count);
        row->at = end + has_dash;
    }
}

static bool read_row(const text_line *line, dump_row *row)
{
    if (line->resumed || !read_offset(line, row))
        return false;
    read_bytes(line, row);
    return true;
}

line_fit dump_fit(const text_line *line)
{
    dump_row row;
    if (!read_row(line, &row) || row.count == 0)
        return FIT_NONE;
    if (row.has_colon)
        return row.flaw && row.offset != 0 ? FIT_NONE : FIT_CLEAR;
    /* With no colon, only its width and round value set an offset apart from data. */
    bool is_round = row.offset % HALF_ROW == 0 && row.offset_digits > row.word_digits;
    bool is_full = row.count % HALF_ROW == 0;
    bool has_0x = text_starts_with(line->at, line->end, "0x");
    return is_round && (row.offset == 0 || (is_full && !has_0x)) ? FIT_CLEAR : FIT_NONE;
}

/* `hexdump`, `od -x` and `xxd -e` show words in the byte order of the machine. */
static bool has_swapped_words(const dump_row *row, const text_line *line)
{
    if (row->word_digits <= 2)
        return false;
    if (row->at == line->end)
        return !row->has_colon && (row->offset_digits == 6 || row->offset_digits == OCTAL_DIGITS);
    return !shows_bytes(row, row->at, line->end, 1) &&
           shows_bytes(row, row->at, line->end, row->word_digits / 2);
}

/* Emits what a `*` stood for, and checks that the row follows on from the last. */
static void reach_row(stage *self, const dump_row *row, const text_line *line)
{
    dump_state *state = self->state;
    const dump_row *last = &state->last;
    uint64_t expected = last->offset + last->count;
    uint64_t gap = row->offset - expected;
    if (state->repeats && row->offset >= expected && last->count > 0 && gap % last->count == 0) {
        for (; gap > 0 && !stage_failed(self); gap -= last->count)
            stage_emit(self, last->bytes, last->count);
    } else if (state->repeats || (state->started && gap != 0 && row->offset != 0)) {
        line_fail(self, line, line->at,
                  "is not the offset that the lines before it lead to: a line is missing, "
                  "repeated or cut");
    }
}

static void read_dump_line(stage *self, const text_line *line)
{
    dump_state *state = self->state;
    dump_row row;
    bool is_row = read_row(line, &row) && (state->started || dump_fit(line) == FIT_CLEAR);
    if (state->started && line_size(line) == 1 && *line->at == '*') {
        state->repeats = true;
    } else if (!is_row || (row.flaw && row.count == 0 && hex_is_title(line))) {
        if (hex_is_title(line) || (!state->started && hex_fit(line) != FIT_CLEAR))
            line_skip_title(self, line);
        else
            line_fail(self, line, line->at, "is not an offset, as the other lines begin with");
    } else if (row.flaw) {
        line_fail(self, line, row.at, row.flaw);
    } else if (line->cut) {
        stage_fail(self, "line %llu: a line of a dump has at most %d characters", line->number,
                   LINE_PIECE);
    } else if (has_swapped_words(&row, line)) {
        stage_fail(self,
                   "line %llu: this dump shows words in its machine's byte order, not bytes; "
                   "make it with `xxd` or `hexdump -C`",
                   line->number);
    } else {
        reach_row(self, &row, line);
        stage_emit(self, row.bytes, row.count);
        state->started = true;
        state->repeats = false;
        memcpy(&state->last, &row, offsetof(dump_row, bytes) + row.count);
    }
}

static size_t take_dump(stage *self, arrival in)
{
    dump_state *state = self->state;
    size_t used = lines_take(self, &state->cursor, in, read_dump_line);
    if (in.flow == FLOW_ENDED && state->repeats)
        stage_fail(self, "line %llu: no offset follows the *, so its length is unknown",
                   state->cursor.line.number);
    return used;
}

const stage_kind dump_stage = {"hex dump", sizeof(dump_state), take_dump, NULL};
