#include "base/text_reader.h"

#include "base/file.h"
#include "base/memory.h"
#include "base/utf8.h"

#include <string.h>
#include <unistd.h>

enum { BYTE_ORDER_MARK = 0xFEFF, LONGEST_CHARACTER = 4 };

typedef struct {
    const char *name;
    size_t unit; /* bytes */
    bool big_endian;
} encoding;

struct text_reader {
    const char *path;
    int descriptor;
    encoding encoding; /* zeroed until the first bytes are in */
    buffer raw;        /* read, but not yet converted */
    size_t line;
    bool ended, after_return;
};

/* Without a mark, the zero bytes of a first character below U+0100 give the encoding away. */
static encoding detect(const uint8_t *bytes, size_t size)
{
    if (size >= 4 && bytes[0] == 0 && bytes[1] == 0)
        return (encoding){"UTF-32", 4, true};
    if (size >= 4 && bytes[2] == 0 && bytes[3] == 0)
        return (encoding){"UTF-32", 4, false};
    if (size >= 2 && (bytes[0] == 0 || (bytes[0] == 0xFE && bytes[1] == 0xFF)))
        return (encoding){"UTF-16", 2, true};
    if (size >= 2 && (bytes[1] == 0 || (bytes[0] == 0xFF && bytes[1] == 0xFE)))
        return (encoding){"UTF-16", 2, false};
    return (encoding){"UTF-8", 1, false};
}

static uint32_t read_unit(const encoding *form, const uint8_t *bytes)
{
    uint32_t value = 0;
    for (size_t i = 0; i < form->unit; i++)
        value = value << 8 | bytes[form->big_endian ? i : form->unit - 1 - i];
    return value;
}

/* As utf8_decode, for any of the encodings. */
static size_t decode(const encoding *form, const uint8_t *bytes, size_t size, uint32_t *character)
{
    if (form->unit == 1)
        return utf8_decode(bytes, size, character);
    if (size < form->unit)
        return 0;
    *character = read_unit(form, bytes);
    if (utf8_is_character(*character))
        return form->unit;
    if (form->unit != 2 || size < 4 || *character >= 0xDC00)
        return 0;
    uint32_t low = read_unit(form, bytes + 2);
    *character = 0x10000 + ((*character & 0x3FF) << 10 | (low & 0x3FF));
    return (low & 0xFC00) == 0xDC00 ? 4 : 0;
}

static void deliver(text_reader *reader, uint32_t character, buffer *out)
{
    bool ends_crlf = character == '\n' && reader->after_return;
    reader->after_return = character == '\r';
    if (ends_crlf)
        return;
    if (character == '\r' || character == '\n') {
        reader->line++;
        character = '\n';
    }
    utf8_encode(out, character);
}

static size_t printable_ascii(const uint8_t *bytes, size_t size)
{
    size_t length = 0;
    while (length < size && bytes[length] >= ' ' && bytes[length] < 0x80)
        length++;
    return length;
}

/* Converts up to the first character that is invalid or incomplete. */
static void convert(text_reader *reader, buffer *out)
{
    const uint8_t *bytes = (const uint8_t *)buffer_text(&reader->raw);
    size_t size = reader->raw.size, at = 0;
    uint32_t character = 0;
    if (!reader->encoding.name) {
        reader->encoding = detect(bytes, size);
        size_t length = decode(&reader->encoding, bytes, size, &character);
        at = character == BYTE_ORDER_MARK ? length : 0;
    }
    for (size_t length; at < size; at += length) {
        length = reader->encoding.unit == 1 ? printable_ascii(bytes + at, size - at) : 0;
        if (length > 0) {
            buffer_add(out, bytes + at, length);
            reader->after_return = false;
            continue;
        }
        length = decode(&reader->encoding, bytes + at, size - at, &character);
        if (length == 0)
            break;
        deliver(reader, character, out);
    }
    buffer_drop(&reader->raw, at);
}

text_reader *text_reader_open(const char *path, failure *why)
{
    int descriptor = file_open(path, why);
    if (descriptor < 0)
        return NULL;
    text_reader *reader = xcalloc(1, sizeof *reader);
    *reader = (text_reader){.path = path, .descriptor = descriptor, .line = 1};
    return reader;
}

read_result text_reader_next(text_reader *reader, buffer *out, failure *why)
{
    size_t start = out->size;
    while (out->size == start) {
        if (reader->raw.size >= (reader->ended ? 1 : LONGEST_CHARACTER)) {
            failure_in_content(why, "%s:%zu: the text is not valid %s", file_label(reader->path),
                               reader->line, reader->encoding.name);
            return READ_FAILED;
        }
        if (reader->ended)
            return READ_END;
        char chunk[FILE_CHUNK];
        ssize_t got = file_read_some(reader->descriptor, reader->path, chunk, sizeof chunk, why);
        if (got < 0)
            return READ_FAILED;
        buffer_add(&reader->raw, chunk, (size_t)got);
        reader->ended = got == 0;
        if (reader->encoding.name || reader->ended || reader->raw.size >= LONGEST_CHARACTER)
            convert(reader, out);
    }
    return READ_OK;
}

void text_reader_close(text_reader *reader)
{
    if (!reader)
        return;
    close(reader->descriptor);
    buffer_free(&reader->raw);
    free(reader);
}

bool text_read_file(const char *path, size_t limit, buffer *out, failure *why)
{
    text_reader *reader = text_reader_open(path, why);
    if (!reader)
        return false;
    buffer_puts(out, "");
    size_t start = out->size;
    read_result result;
    while ((result = text_reader_next(reader, out, why)) == READ_OK) {
        if (out->size - start > limit) {
            file_too_large(path, limit, why);
            break;
        }
    }
    text_reader_close(reader);
    return result == READ_END;
}
