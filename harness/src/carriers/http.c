/* Saved HTTP responses (RFC 9112), one or several. Tools such as curl keep the header but may undo
 * its chunking and compression, so the body's content has the last word on both. */
#include "carriers/stage.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MAX_LINE = 16384, MAX_SIZE_DIGITS = 8, MARK = 7 /* enough for "HTTP/1." */ };

typedef enum {
    STATUS_LINE,
    HEADER,
    BODY_START,
    BODY,
    CHUNK_SIZE,
    CHUNK_DATA,
    CHUNK_END,
    TRAILER
} http_part;

typedef struct {
    http_part part;
    long status;
    bool chunked, has_length, had_success;
    uint64_t left; /* of the body or the chunk */
} http_state;

static bool is_success(const http_state *state)
{
    return state->status / 100 == 2;
}

static bool begins_response(arrival in)
{
    return in.size >= MARK && memcmp(in.bytes, "HTTP/", 5) == 0 && isdigit(in.bytes[5]);
}

/* The value of the header field `name`, or NULL if the line holds another. */
static const char *field_value(const char *line, const char *name)
{
    size_t size = strlen(name);
    if (strncasecmp(line, name, size) != 0 || line[size] != ':')
        return NULL;
    return line + size + 1 + strspn(line + size + 1, " \t");
}

static void read_field(stage *self, const char *line)
{
    http_state *state = self->state;
    const char *length = field_value(line, "content-length");
    const char *transfer = field_value(line, "transfer-encoding");
    const char *content = field_value(line, "content-encoding");
    if (length) {
        state->left = strtoull(length, NULL, 10);
        state->has_length = true;
    }
    if (transfer && strstr(transfer, "chunked"))
        state->chunked = true;
    if (content && is_success(state) && strstr(content, "deflate"))
        stage_next(self)->deflated = true;
}

static void read_status(stage *self, const char *line)
{
    http_state *state = self->state;
    const char *code = strchr(line, ' ');
    if (strncmp(line, "http/", 5) != 0 || !code) {
        stage_fail(self, "an HTTP status line is missing where a response should begin");
        return;
    }
    *state = (http_state){HEADER, strtol(code, NULL, 10), .had_success = state->had_success};
    state->had_success |= is_success(state);
    if (state->status >= 400)
        stage_notice(self, "skipped an HTTP response with status %ld", state->status);
}

static bool parse_chunk_size(const char *line, uint64_t *size)
{
    size_t digits = strspn(line, "0123456789abcdef");
    *size = strtoull(line, NULL, 16);
    return digits > 0 && digits <= MAX_SIZE_DIGITS && (!line[digits] || line[digits] == ';');
}

static void read_line(stage *self, const char *line)
{
    http_state *state = self->state;
    bool blank = line[0] == '\0';
    if (state->part == STATUS_LINE && !blank) {
        read_status(self, line);
    } else if (state->part == HEADER) {
        read_field(self, line);
        state->part = blank ? BODY_START : HEADER;
    } else if (state->part == CHUNK_SIZE) {
        if (!parse_chunk_size(line, &state->left))
            stage_fail(self, "an HTTP chunk does not begin with its size");
        state->part = state->left > 0 ? CHUNK_DATA : TRAILER;
    } else if (state->part == CHUNK_END) {
        if (!blank)
            stage_fail(self, "an HTTP chunk is longer than its size says");
        state->part = CHUNK_SIZE;
    } else if (blank) {
        state->part = STATUS_LINE;
    }
}

/* Copies the first line in lower case, without its end. Returns its size with the end, or 0. */
static size_t copy_line(arrival in, char line[MAX_LINE])
{
    const uint8_t *end = memchr(in.bytes, '\n', in.size < MAX_LINE ? in.size : MAX_LINE);
    if (!end)
        return 0;
    size_t used = (size_t)(end - in.bytes) + 1;
    size_t size = used - 1;
    while (size > 0 && isspace(in.bytes[size - 1]))
        size--;
    for (size_t i = 0; i < size; i++)
        line[i] = (char)(in.bytes[i] ? tolower(in.bytes[i]) : '?');
    line[size] = '\0';
    return used;
}

static size_t take_line(stage *self, arrival in)
{
    char line[MAX_LINE];
    size_t used = copy_line(in, line);
    if (used > 0)
        read_line(self, line);
    else if (in.size >= MAX_LINE)
        stage_fail(self, "a line of the HTTP framing is longer than %d bytes", MAX_LINE);
    return used;
}

/* Chooses how the body is read, unless too little of it has come. */
static void start_body(http_state *state, arrival in)
{
    char line[MAX_LINE];
    uint64_t size;
    size_t line_size = state->chunked ? copy_line(in, line) : 0;
    if (line_size > 0 && parse_chunk_size(line, &size))
        state->part = CHUNK_SIZE;
    else if (in.size < MAX_SIZE_DIGITS + 3 && in.flow != FLOW_ENDED)
        return;
    else if (begins_response(in))
        state->part = STATUS_LINE;
    else
        state->part = BODY;
}

static size_t take_data(stage *self, arrival in)
{
    http_state *state = self->state;
    size_t size = state->left < in.size ? (size_t)state->left : in.size;
    if (is_success(state))
        stage_emit(self, in.bytes, size);
    state->left -= size;
    return size;
}

static size_t take_body(stage *self, arrival in)
{
    http_state *state = self->state;
    if (state->has_length && state->left == 0) {
        size_t blank = 0;
        while (blank < in.size && blank < MARK && strchr("\r\n", in.bytes[blank]) &&
               in.bytes[blank])
            blank++;
        if (in.size < blank + MARK && in.flow != FLOW_ENDED)
            return 0;
        if (blank == in.size || begins_response(arrival_after(in, blank))) {
            state->part = STATUS_LINE;
            return blank;
        }
        state->has_length = false; /* it counted the bytes before decompression */
    }
    if (!state->has_length)
        state->left = in.size;
    return take_data(self, in);
}

static size_t take_part(stage *self, arrival in)
{
    http_state *state = self->state;
    size_t used = 0;
    if (state->part == BODY_START) {
        start_body(state, in);
    } else if (state->part == BODY) {
        used = take_body(self, in);
    } else if (state->part == CHUNK_DATA) {
        used = take_data(self, in);
        state->part = state->left > 0 ? CHUNK_DATA : CHUNK_END;
    } else {
        used = take_line(self, in);
    }
    return used;
}

static size_t take_http(stage *self, arrival in)
{
    http_state *state = self->state;
    size_t used = 0;
    while (used < in.size && !stage_failed(self)) {
        http_part before = state->part;
        size_t more = take_part(self, arrival_after(in, used));
        if (more == 0 && state->part == before)
            break;
        used += more;
    }
    if (in.flow != FLOW_ENDED)
        return used;
    if (state->status == 0)
        stage_fail(self, "it does not begin with an HTTP status line");
    else if (!state->had_success)
        stage_fail(self, "it is an HTTP response with status %ld, not a stream", state->status);
    else if (state->left > 0 && !stage_failed(self))
        stage_notice(self, "the HTTP body is shorter than its header or last chunk says");
    return used;
}

const stage_kind http_stage = {"HTTP response", sizeof(http_state), take_http, NULL};
