/* Base64 (RFC 4648) in either alphabet, wrapped or not, padded or not, in one block or several. */
#include "carriers/text_forms.h"
#include "carriers/writers.h"

#include <ctype.h>
#include <string.h>

enum { CLEAR_LINE = 60, GROUP = 4 };

typedef struct {
    line_cursor cursor;
    uint32_t bits;
    unsigned digits; /* of the group in `bits` */
    size_t width;    /* of the block's first line; 0 between blocks */
    bool ragged;     /* a line of another width has ended within a group */
    bool started;    /* a line of data has come */
    size_t size;     /* of the line so far */
    buffer unsure;   /* a first line that the next will show to be a title or data */
    text_line unsure_line;
} base64_state;

static int digit_value(char c)
{
    if (c >= 'A' && c <= 'Z')
        return c - 'A';
    if (c >= 'a' && c <= 'z')
        return c - 'a' + 26;
    if (c >= '0' && c <= '9')
        return c - '0' + 52;
    if (c == '+' || c == '-')
        return 62;
    return c == '/' || c == '_' ? 63 : -1;
}

/* The line without the quotes around it, or the start of a data: URL. */
static text_line payload(const text_line *whole)
{
    text_line line = *whole;
    line.at += *line.at == '"' || *line.at == '\'';
    if (line.end > line.at && (line.end[-1] == '"' || line.end[-1] == '\''))
        line.end--;
    const char *comma = memchr(line.at, ',', line_size(&line));
    if (comma && text_starts_with(line.at, line.end, "data:"))
        line.at = comma + 1;
    return line;
}

static const char *first_stranger(const text_line *line)
{
    const char *at = line->at;
    while (at < line->end && (digit_value(*at) >= 0 || *at == '='))
        at++;
    return at;
}

static size_t count_letters_and_digits(const text_line *line)
{
    size_t count = 0;
    for (const char *at = line->at; at < line->end; at++)
        count += isalnum((unsigned char)*at) != 0;
    return count;
}

line_fit base64_fit(const text_line *whole)
{
    /* How a sync word and a gzip header begin. */
    static const char *const openings[] = {"/w8", "_w8", "H4sI"};
    text_line line = payload(whole);
    size_t size = line_size(&line);
    size_t valid = (size_t)(first_stranger(&line) - line.at);
    size_t plain = count_letters_and_digits(&line);
    if (plain == 0)
        return valid == size && size >= GROUP && *line.at == '/' ? FIT_POSSIBLE : FIT_NONE;
    for (size_t i = 0; i < sizeof openings / sizeof *openings; i++)
        if (valid >= GROUP && memcmp(line.at, openings[i], strlen(openings[i])) == 0)
            return FIT_CLEAR;
    if (size >= CLEAR_LINE && plain * 10 >= size * 9 && !memchr(line.at, ' ', size))
        return FIT_CLEAR;
    if (valid < size)
        return FIT_NONE;
    return size >= CLEAR_LINE || (size % GROUP == 0 && line.end[-1] == '=') ? FIT_CLEAR
                                                                            : FIT_POSSIBLE;
}

/* Ends a block, and returns the bytes of its last group. */
static size_t end_block(stage *self, unsigned long long line_number, uint8_t *out)
{
    base64_state *state = self->state;
    unsigned digits = state->digits;
    uint32_t bits = state->bits << 6 * (GROUP - digits);
    if (digits == 1)
        stage_fail(self, "line %llu: the base64 ends with a character too many, or too few",
                   line_number);
    state->digits = 0;
    state->width = state->size = 0;
    state->ragged = false;
    out[0] = (uint8_t)(bits >> 16);
    out[1] = (uint8_t)(bits >> 8);
    return digits > 1 ? digits - 1 : 0;
}

static void decode_line(stage *self, const text_line *line)
{
    base64_state *state = self->state;
    uint8_t bytes[LINE_PIECE + GROUP];
    size_t count = 0;
    for (const char *at = line->at; at < line->end; at++) {
        if (*at == '=') {
            count += end_block(self, line->number, bytes + count);
            continue;
        }
        state->size++;
        state->bits = state->bits << 6 | (uint32_t)digit_value(*at);
        state->digits = (state->digits + 1) % GROUP;
        for (int shift = 16; state->digits == 0 && shift >= 0; shift -= 8)
            bytes[count++] = (uint8_t)(state->bits >> shift);
    }
    stage_emit(self, bytes, count);
    state->started = true;
    if (line->cut)
        return;
    state->width = state->width > 0 ? state->width : state->size;
    state->ragged = state->digits > 0 && state->size != state->width;
    state->size = 0;
}

/* A short first line is data if it is all there is, or if the next one is wrapped like it. */
static void settle_first_line(stage *self, const text_line *next)
{
    base64_state *state = self->state;
    text_line first = state->unsure_line;
    if (state->unsure.size == 0)
        return;
    first.at = state->unsure.data;
    first.end = first.at + state->unsure.size;
    if (!next || line_size(next) == line_size(&first))
        decode_line(self, &first);
    else
        line_skip_title(self, &first);
    buffer_truncate(&state->unsure, 0);
}

static void read_base64_line(stage *self, const text_line *whole)
{
    base64_state *state = self->state;
    text_line line = payload(whole);
    const char *stranger = first_stranger(&line);
    line_fit fit = base64_fit(whole);
    bool is_rule = fit == FIT_NONE && line_size(&line) > GROUP && line_size(&line) != state->width;
    settle_first_line(self, &line);
    if (!line.resumed && !line.cut && fit != FIT_CLEAR && (stranger < line.end || is_rule)) {
        line_skip_title(self, whole);
    } else if (stranger < line.end) {
        line_fail(self, whole, stranger, "is not base64");
    } else if (!state->started && fit != FIT_CLEAR) {
        buffer_add(&state->unsure, line.at, line_size(&line));
        state->unsure_line = line;
    } else if (state->ragged && *line.at != '=') {
        stage_fail(self,
                   "line %llu: the line before it ends within a group of four base64 characters: "
                   "one is missing, or the = that ends a block",
                   line.number);
    } else {
        decode_line(self, &line);
    }
}

static size_t take_base64(stage *self, arrival in)
{
    base64_state *state = self->state;
    size_t used = lines_take(self, &state->cursor, in, read_base64_line);
    if (in.flow == FLOW_ENDED && !stage_failed(self)) {
        uint8_t bytes[2];
        settle_first_line(self, NULL);
        stage_emit(self, bytes, end_block(self, state->cursor.line.number, bytes));
    }
    return used;
}

static void release_base64(stage *self)
{
    base64_state *state = self->state;
    buffer_free(&state->unsure);
}

const stage_kind base64_stage = {"base64", sizeof(base64_state), take_base64, release_base64};

void base64_write(tpeg_reader bytes, buffer *out)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    while (tpeg_left(&bytes) > 0) {
        size_t size = tpeg_left(&bytes) < 3 ? tpeg_left(&bytes) : 3;
        uint32_t bits = tpeg_read_uint(&bytes, size) << 8 * (3 - size);
        for (size_t i = 0; i < GROUP; i++)
            buffer_add(out, i <= size ? &digits[bits >> 6 * (GROUP - 1 - i) & 0x3F] : "=", 1);
    }
    buffer_putc(out, '\n');
}
