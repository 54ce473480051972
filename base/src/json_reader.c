#include "base/json_reader.h"

#include "base/file.h"
#include "base/memory.h"

#include <ctype.h>
#include <string.h>

enum { PARSE_FLAGS = JSON_DECODE_ANY | JSON_ALLOW_NUL | JSON_REJECT_DUPLICATES };

typedef struct {
    size_t line, column;
} position;

/* Jansson is handed one byte at a time, because it would keep whatever it had read ahead. */
struct json_reader {
    const char *path;
    size_t limit, used; /* bytes of the current value */
    text_reader *source;
    buffer text;
    size_t at; /* in `text` */
    position here, start;
    bool bare; /* a number or a literal, whose end Jansson would find by taking a byte too many */
    read_result state;
    failure why;
};

static bool refuse(failure *why, const char *path, position start, const json_error_t *error)
{
    size_t line = error->line > 1 ? (size_t)error->line : 1;
    size_t column = error->column > 1 ? (size_t)error->column : 1;
    if (json_error_code(error) == json_error_out_of_memory)
        out_of_memory();
    return failure_in_content(why, "%s:%zu:%zu: invalid JSON: %s", file_label(path),
                              start.line + line - 1, line == 1 ? start.column + column - 1 : column,
                              error->text);
}

json_t *json_read_file(const char *path, size_t limit, failure *why)
{
    buffer text = {0};
    json_t *value = NULL;
    if (text_read_file(path, limit, &text, why)) {
        json_error_t error;
        value = json_loadb(text.data, text.size, PARSE_FLAGS, &error);
        if (!value)
            refuse(why, path, (position){1, 1}, &error);
    }
    buffer_free(&text);
    return value;
}

json_reader *json_reader_open(const char *path, size_t limit, failure *why)
{
    text_reader *source = text_reader_open(path, why);
    if (!source)
        return NULL;
    json_reader *reader = xcalloc(1, sizeof *reader);
    *reader = (json_reader){.path = path, .limit = limit, .source = source, .here = {1, 1}};
    return reader;
}

/* The next byte, or EOF once the input has ended or failed. */
static int peek(json_reader *reader)
{
    if (reader->state == READ_OK && reader->at == reader->text.size) {
        buffer_truncate(&reader->text, 0);
        reader->at = 0;
        reader->state = text_reader_next(reader->source, &reader->text, &reader->why);
    }
    return reader->state == READ_OK ? (unsigned char)reader->text.data[reader->at] : EOF;
}

static void advance(json_reader *reader)
{
    char c = reader->text.data[reader->at++];
    if (c == '\n')
        reader->here = (position){reader->here.line + 1, 1};
    else if ((c & 0xC0) != 0x80)
        reader->here.column++;
}

static bool ends_bare_value(int c)
{
    return !isalnum(c) && c != '.' && c != '+' && c != '-' && c < 0x80;
}

static size_t supply(void *room, size_t size, void *context)
{
    json_reader *reader = context;
    int c = peek(reader);
    if (c == EOF || size == 0 || (reader->bare && reader->used > 0 && ends_bare_value(c)))
        return 0;
    if (reader->used++ >= reader->limit) {
        failure_in_content(&reader->why, "%s:%zu: a value is larger than the limit of %zu bytes",
                           file_label(reader->path), reader->start.line, reader->limit);
        reader->state = READ_FAILED;
        return 0;
    }
    *(char *)room = (char)c;
    advance(reader);
    return 1;
}

read_result json_reader_next(json_reader *reader, json_t **value, failure *why)
{
    *value = NULL;
    for (int c; (c = peek(reader)) == ' ' || c == '\t' || c == '\n';)
        advance(reader);
    if (reader->state == READ_END)
        return READ_END;
    reader->start = reader->here;
    reader->used = 0;
    reader->bare = !strchr("{[\"", peek(reader));
    json_error_t error;
    *value = json_load_callback(supply, reader, PARSE_FLAGS | JSON_DISABLE_EOF_CHECK, &error);
    if (reader->state != READ_FAILED) {
        if (*value)
            return READ_OK;
        refuse(&reader->why, reader->path, reader->start, &error);
        reader->state = READ_FAILED;
    }
    json_decref(*value);
    *value = NULL;
    *why = reader->why;
    return READ_FAILED;
}

size_t json_reader_line(const json_reader *reader)
{
    return reader->start.line;
}

void json_reader_close(json_reader *reader)
{
    if (!reader)
        return;
    text_reader_close(reader->source);
    buffer_free(&reader->text);
    free(reader);
}
