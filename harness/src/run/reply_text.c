#include "run/reply_text.h"

#include <string.h>

#include "base/buffer.h"
#include "base/memory.h"

enum { DUMP = JSON_COMPACT | JSON_ENCODE_ANY };

typedef struct {
    buffer text;
    const output_mark *wrong;
    output_mark *place;
} reply_writer;

static int add_text(const char *text, size_t size, void *out)
{
    buffer_add(out, text, size);
    return 0;
}

/* Of the first bytes of a string as they are written, with the opening quote. */
static size_t written_size(const json_t *string, size_t size)
{
    json_t *start = must(json_stringn_nocheck(json_string_value(string), size));
    size_t written = json_dumpb(start, NULL, 0, DUMP);
    json_decref(start);
    return written ? written - 1 : 0;
}

static void note_place(reply_writer *writer, const json_t *value, size_t start)
{
    const output_mark *wrong = writer->wrong;
    size_t from = 0, to = writer->text.size - start;
    if (wrong->size && wrong->offset + wrong->size <= json_string_length(value)) {
        from = written_size(value, wrong->offset);
        to = written_size(value, wrong->offset + wrong->size);
    }
    if (from < to)
        *writer->place = (output_mark){.offset = start + from, .size = to - from};
}

static void write_value(reply_writer *writer, const json_t *value, bool is_within);

static void write_object(reply_writer *writer, const json_t *object, bool is_within)
{
    const char *key;
    json_t *member;
    size_t count = 0;
    buffer_putc(&writer->text, '{');
    json_object_foreach((json_t *)object, key, member)
    {
        json_t *name = must(json_string_nocheck(key));
        buffer_puts(&writer->text, count++ ? "," : "");
        json_dump_callback(name, add_text, &writer->text, DUMP);
        json_decref(name);
        buffer_putc(&writer->text, ':');
        write_value(writer, member,
                    is_within ||
                        (object == writer->wrong->holder && strcmp(key, writer->wrong->key) == 0));
    }
    buffer_putc(&writer->text, '}');
}

static void write_value(reply_writer *writer, const json_t *value, bool is_within)
{
    size_t start = writer->text.size;
    if (json_is_object(value)) {
        write_object(writer, value, is_within);
    } else if (json_is_array(value)) {
        buffer_putc(&writer->text, '[');
        for (size_t i = 0; i < json_array_size(value); i++) {
            buffer_puts(&writer->text, i ? "," : "");
            write_value(writer, json_array_get(value, i), is_within);
        }
        buffer_putc(&writer->text, ']');
    } else {
        json_dump_callback(value, add_text, &writer->text, DUMP);
    }
    if (value == writer->wrong->value && is_within && !writer->place->size)
        note_place(writer, value, start);
}

char *reply_text(const json_t *reply, const output_mark *wrong, output_mark *place)
{
    reply_writer writer = {.wrong = wrong, .place = place};
    *place = (output_mark){0};
    if (!wrong->value)
        return must(json_dumps(reply, DUMP));
    write_value(&writer, reply, !wrong->holder);
    return buffer_take(&writer.text);
}
