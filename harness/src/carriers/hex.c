/* Hex without offsets: plain, spaced, as 0x or \x lists, and as arrays in source code. */
#include "carriers/text_forms.h"
#include "carriers/writers.h"

#include <ctype.h>
#include <string.h>

enum { CLEAR_BYTES = 8, LONGEST_TITLE_NUMBER = 24 };

/* What carries over from one line to the next. */
typedef struct {
    bool in_comment, in_line_comment;
    bool in_array, had_array;
    bool prefixed; /* numbers have had 0x, so one without it would be decimal */
} hex_context;

typedef struct {
    hex_context context;
    const char *start, *at, *end;
    const char *flaw; /* what is wrong at `at`, or NULL */
    size_t count;
    uint8_t bytes[LINE_PIECE];
} hex_scan;

typedef struct {
    line_cursor cursor;
    hex_context context;
} hex_state;

static bool is_one_of(const char *at, const char *end, const char *characters)
{
    return at < end && *at != '\0' && strchr(characters, *at);
}

static bool accept(hex_scan *scan, const char *text)
{
    bool found = text_starts_with(scan->at, scan->end, text);
    scan->at += found ? strlen(text) : 0;
    return found;
}

/* Why the digits from `digits` to `end` are not one or more whole bytes, or NULL. */
static const char *number_flaw(const hex_scan *scan, const char *digits, const char *end)
{
    size_t size = (size_t)(end - digits);
    bool has_prefix = digits > scan->at;
    bool joined = is_one_of(end, scan->end, ":-") ||
                  (scan->at > scan->start && is_one_of(scan->at - 1, scan->end, ":-"));
    if (has_prefix && *scan->at == '\\')
        return size == 2 && (end == scan->end || is_one_of(end, scan->end, "\\\"'"))
                   ? NULL
                   : "mixes \\x escapes with plain characters; write every byte as an escape";
    if (size == 0 || (end < scan->end && isalnum((unsigned char)*end) &&
                      !is_one_of(end, scan->end, has_prefix ? "uU" : "")))
        return "is not hex";
    if (!has_prefix && (scan->context.prefixed || scan->context.in_array))
        return size == 1 && isdigit((unsigned char)*digits)
                   ? NULL
                   : "has no 0x, so it could be decimal or hex";
    if (joined && (size != 2 || has_prefix))
        return "is not two hex digits between its separators";
    if (size % 2 != 0 && !(has_prefix && size == 1))
        return "has an odd number of hex digits: one is missing, or it is decimal";
    return NULL;
}

static void scan_number(hex_scan *scan)
{
    bool has_0x = text_starts_with(scan->at, scan->end, "0x");
    bool has_prefix = has_0x || text_starts_with(scan->at, scan->end, "\\x");
    const char *digits = scan->at + (has_prefix ? 2 : 0);
    const char *end = hex_run(digits, scan->end);
    scan->flaw = number_flaw(scan, digits, end);
    if (scan->flaw)
        return;
    if (end - digits == 1)
        scan->bytes[scan->count++] = (uint8_t)hex_digit_value(*digits);
    else
        scan->count += hex_convert(digits, end, scan->bytes + scan->count);
    scan->context.prefixed |= has_0x;
    scan->at = end + is_one_of(end, scan->end, "uU");
}

/* Passes over one blank, separator or piece of a comment. */
static bool scan_filler(hex_scan *scan)
{
    hex_context *context = &scan->context;
    size_t blank = blank_size(scan->at, scan->end);
    if (context->in_comment) {
        context->in_comment = !accept(scan, "*/");
        scan->at += context->in_comment;
    } else if (isxdigit((unsigned char)*scan->at) && !context->in_line_comment) {
        return accept(scan, "b'") || accept(scan, "b\"");
    } else if (context->in_line_comment || accept(scan, "//") || accept(scan, "#")) {
        context->in_line_comment = true;
        scan->at = scan->end;
    } else if (blank > 0) {
        scan->at += blank;
    } else if (accept(scan, "/*")) {
        context->in_comment = true;
    } else if (is_one_of(scan->at, scan->end, "}]")) {
        context->had_array |= context->in_array;
        context->in_array = false;
        scan->at++;
    } else if (*scan->at == '-' || *scan->at == ':') {
        /* Only after a byte: elsewhere it is a minus sign, or ends a label. */
        if (scan->at == scan->start || !isxdigit((unsigned char)scan->at[-1]))
            return false;
        scan->at++;
    } else if (!accept(scan, "(byte)")) {
        bool continues = *scan->at == '\\' && scan->at + 1 == scan->end;
        if (!continues && !is_one_of(scan->at, scan->end, ",;\"'`{[()+"))
            return false;
        scan->at++;
    }
    return true;
}

static bool scan_from(hex_scan *scan, hex_context context, const char *at, const char *end)
{
    scan->context = context;
    scan->start = scan->at = at;
    scan->end = end;
    scan->flaw = NULL;
    scan->count = 0;
    while (scan->at < end && !scan->flaw) {
        if (!scan_filler(scan))
            scan_number(scan);
    }
    return !scan->flaw;
}

static bool starts_with_sync_word(const char *at, const char *end)
{
    return text_starts_with(at, end, "ff0f") || text_starts_with(at, end, "ff 0f");
}

static bool has_date(const char *at, const char *end)
{
    static const char *const shapes[] = {"9999-99-99", "99.99.9999", "99/99/9999", "9999/99/99"};
    for (; end - at >= 10; at++) {
        for (size_t i = 0; i < sizeof shapes / sizeof *shapes; i++) {
            size_t n = 0;
            while (n < 10 && (isdigit((unsigned char)at[n]) ? '9' : at[n]) == shapes[i][n])
                n++;
            if (n == 10)
                return true;
        }
    }
    return false;
}

/* Where the data begins after a declaration, a label or a time stamp, or NULL. */
static const char *after_label(const text_line *line, hex_context *context)
{
    const char *equals = memchr(line->at, '=', line_size(line));
    for (const char *at = equals; at && at < line->end; at++) {
        if (is_one_of(at, line->end, "{[\"'") && !text_starts_with(at, line->end, "[]")) {
            context->in_array = is_one_of(at, line->end, "{[");
            return at + 1;
        }
    }
    char last = '\0';
    for (const char *at = line->at; at < line->end; at++) {
        if (starts_with_sync_word(at, line->end))
            return last == ':' || last == '=' || has_date(line->at, at) ? at : NULL;
        if (!blank_size(at, line->end))
            last = *at;
    }
    return NULL;
}

static bool scan_line(hex_scan *scan, hex_context context, const text_line *line)
{
    context.in_line_comment &= line->resumed;
    if (scan_from(scan, context, line->at, line->end))
        return true;
    const char *data = line->resumed || context.in_array ? NULL : after_label(line, &context);
    return data && scan_from(scan, context, data, line->end);
}

bool hex_is_title(const text_line *line)
{
    size_t in_numbers = 0, in_words = 0;
    bool starts_with_word = false;
    for (const char *at = line->at; at < line->end; at++) {
        size_t size = 0, digits = 0;
        at +=
            text_starts_with(at, line->end, "0x") || text_starts_with(at, line->end, "\\x") ? 2 : 0;
        for (; at < line->end && isalnum((unsigned char)*at); at++, size++)
            digits += isxdigit((unsigned char)*at) != 0;
        bool is_number = digits == size || (size >= 8 && digits * 8 >= size * 7);
        starts_with_word |= in_numbers + in_words == 0 && !is_number && size >= 3;
        *(is_number ? &in_numbers : &in_words) += size;
        if (at == line->end)
            break;
    }
    if (line->resumed || line->cut || starts_with_sync_word(line->at, line->end))
        return false;
    bool few_digits = in_numbers < LONGEST_TITLE_NUMBER;
    return in_numbers == 0 || in_numbers < in_words ||
           (few_digits && (starts_with_word || has_date(line->at, line->end)));
}

line_fit hex_fit(const text_line *line)
{
    hex_scan scan;
    bool valid = scan_line(&scan, (hex_context){0}, line);
    if (scan.count >= CLEAR_BYTES || starts_with_sync_word(line->at, line->end))
        return FIT_CLEAR;
    if (valid)
        return scan.count > 0 ? FIT_POSSIBLE : FIT_NONE;
    /* Hex with a slip in it is still hex, so that the slip is reported. */
    const char *run = hex_run(line->at, line->end);
    if (run - line->at >= 2 * (ptrdiff_t)CLEAR_BYTES)
        return FIT_CLEAR;
    return line->cut || hex_is_title(line) ? FIT_NONE : FIT_POSSIBLE;
}

static void read_hex_line(stage *self, const text_line *line)
{
    hex_state *state = self->state;
    hex_scan scan;
    if (scan_line(&scan, state->context, line)) {
        state->context = scan.context;
        stage_emit(self, scan.bytes, scan.count);
    } else if (state->context.in_array || !hex_is_title(line)) {
        line_fail(self, line, scan.at, scan.flaw);
    } else if (!state->context.had_array || line->end[-1] != ';') {
        /* `xxd -i` ends with a statement that gives the length, which is not worth a notice. */
        line_skip_title(self, line);
        state->context.prefixed = false;
    }
}

static size_t take_hex(stage *self, arrival in)
{
    hex_state *state = self->state;
    size_t used = lines_take(self, &state->cursor, in, read_hex_line);
    if (in.flow == FLOW_ENDED && state->context.in_comment)
        stage_fail(self, "line %llu: a comment is still open at the end",
                   state->cursor.line.number);
    return used;
}

const stage_kind hex_stage = {"hex", sizeof(hex_state), take_hex, NULL};

void hex_write(tpeg_reader bytes, buffer *out)
{
    static const char digits[] = "0123456789abcdef";
    for (const uint8_t *at = bytes.at; at < bytes.end; at++)
        buffer_add(out, (const char[]){digits[*at >> 4], digits[*at & 0x0F]}, 2);
    buffer_putc(out, '\n');
}
