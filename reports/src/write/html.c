/* index.html: the templates around the report's JSON, from which a script draws the page. */
#include <string.h>
#include <zlib.h>

#include "embedded_file.h"
#include "report/words.h"
#include "write/capture.h"
#include "write/forms.h"

extern const embedded_file embedded_templates[];

const char *template_named(const char *name)
{
    for (const embedded_file *file = embedded_templates; file->name; file++)
        if (strcmp(file->name, name) == 0)
            return file->text;
    return "";
}

/* The report without its cases. Only a `<` could end the script element, and in JSON it can stand
 * only within a string. */
static void put_head(const char *json, FILE *out)
{
    for (const char *end = strstr(json, JSON_CASES); json < end; json++) {
        if (*json == '<')
            fputs("\\u003c", out);
        else
            putc(*json, out);
    }
    putc('}', out);
}

static void put_base64(const uint8_t *bytes, size_t size, FILE *out)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t at = 0; at < size; at += 3) {
        uint32_t group = 0;
        for (size_t i = 0; i < 3; i++)
            group = group << 8 | (at + i < size ? bytes[at + i] : 0);
        for (size_t i = 0; i < 4; i++)
            putc(at + i <= size ? digits[group >> (18 - 6 * i) & 63] : '=', out);
    }
}

/* The cases are nearly all of a report and much alike, so they deflate to a tenth. */
static void put_cases(memory_arena *scratch, const char *json, FILE *out)
{
    enum { LEVEL = 3 }; /* higher ones take several times as long, and gain little */
    const char *cases = strstr(json, JSON_CASES) + strlen(JSON_CASES);
    uLong size = (uLong)(strrchr(cases, ']') + 1 - cases);
    uLong packed_size = compressBound(size);
    uint8_t *packed = arena_array(scratch, packed_size, 1);
    if (compress2(packed, &packed_size, (const uint8_t *)cases, size, LEVEL) != Z_OK)
        out_of_memory();
    put_base64(packed, packed_size, out);
}

static void put_slot(memory_arena *scratch, const report *rep, const char *json, const char *slot,
                     FILE *out)
{
    if (strcmp(slot, "data") == 0)
        put_head(json, out);
    else if (strcmp(slot, "cases") == 0)
        put_cases(scratch, json, out);
    else if (strcmp(slot, "subject") == 0)
        put_markup(say_subject(scratch, rep), out);
    else if (strcmp(slot, "verdict") == 0)
        put_markup(say_verdict(scratch, rep), out);
    else
        fputs(template_named(slot), out);
}

void write_page(const report *rep, const char *json, FILE *out)
{
    memory_arena scratch = {0};
    const char *page = template_named("index.html");
    for (const char *slot = strstr(page, "{{"); slot; slot = strstr(page, "{{")) {
        int length = (int)strcspn(slot + 2, "}");
        fwrite(page, 1, (size_t)(slot - page), out);
        put_slot(&scratch, rep, json, arena_format(&scratch, "%.*s", length, slot + 2), out);
        page = slot + length + strlen("{{}}");
    }
    fputs(page, out);
    arena_free(&scratch);
}

void report_write_html(const report *rep, FILE *out)
{
    captured_text json;
    report_write_json(rep, capture_begin(&json));
    write_page(rep, capture_end(&json), out);
    free(json.text);
}
