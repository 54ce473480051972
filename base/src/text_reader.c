#include "base/text_reader.h"

#include "base/file.h"
#include "base/memory.h"
#include "base/text_encoding.h"

#include <unistd.h>

struct text_reader {
    const char *path;
    int descriptor;
    text_encoding encoding; /* zeroed until the first bytes are in */
    buffer raw;             /* read, but not yet converted */
    size_t line;
    bool ended, after_return;
};

/* Turns CRLF and CR into LF from `start` on, and counts the lines. */
static void normalise_line_ends(text_reader *reader, buffer *text, size_t start)
{
    size_t kept = start;
    for (size_t at = start; at < text->size; at++) {
        char c = text->data[at];
        bool ends_crlf = c == '\n' && reader->after_return;
        reader->after_return = c == '\r';
        if (ends_crlf)
            continue;
        if (c == '\r' || c == '\n') {
            reader->line++;
            c = '\n';
        }
        text->data[kept++] = c;
    }
    buffer_truncate(text, kept);
}

static void convert(text_reader *reader, buffer *out)
{
    buffer *raw = &reader->raw;
    if (!reader->encoding.name) {
        reader->encoding = text_encoding_detect(raw->data, raw->size);
        buffer_drop(raw, reader->encoding.mark_size);
    }
    size_t start = out->size;
    buffer_drop(raw, text_encoding_convert(&reader->encoding, raw->data, raw->size, out));
    normalise_line_ends(reader, out, start);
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
        if (reader->raw.size >= (reader->ended ? 1 : TEXT_LONGEST_CHARACTER)) {
            failure_in_content(why, "%s:%zu: the text is not valid %s; save it as UTF-8",
                               file_label(reader->path), reader->line, reader->encoding.name);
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
        if (reader->encoding.name || reader->ended || reader->raw.size >= TEXT_LONGEST_CHARACTER)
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
