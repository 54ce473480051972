/* index.html: the templates around the report's JSON, from which a script draws the page. */
#include <string.h>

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

/* Only a `<` could end the script element, and in JSON it can stand only within a string. */
static void put_data(const char *json, FILE *out)
{
    for (const char *angle = strchr(json, '<'); angle; angle = strchr(json, '<')) {
        fwrite(json, 1, (size_t)(angle - json), out);
        fputs("\\u003c", out);
        json = angle + 1;
    }
    fputs(json, out);
}

static void put_slot(memory_arena *scratch, const report *rep, const char *json, const char *slot,
                     FILE *out)
{
    if (strcmp(slot, "data") == 0)
        put_data(json, out);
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
