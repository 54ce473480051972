/* The state of a conversion, its errors, and hex. */
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "form/leaf.h"

void form_reset(form *state)
{
    tpeg_services_free(state->services);
    state->services = NULL;
}

void form_free(form *state)
{
    form_reset(state);
    tpeg_text_free(&state->text);
    tpeg_writer_free(&state->scratch);
}

bool form_fail(form *state, const tpeg_node *node, const char *format, ...)
{
    char path[256];
    char cause[250];
    tpeg_path(node, path, sizeof path);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    (void)snprintf(state->error.message, sizeof state->error.message, "%s%s%s", path,
                   path[0] ? ": " : "", cause);
    return false;
}

bool form_expected(form *state, const tpeg_node *node, const char *what, const json_t *found)
{
    if (json_is_object(found) || json_is_array(found))
        return form_fail(state, node, "expected %s, found an %s", what,
                         json_is_array(found) ? "array" : "object");
    char *text = json_dumps(found, FORM_DUMP | JSON_ENSURE_ASCII);
    form_fail(state, node, "expected %s, found %.60s", what, text ? text : "nothing");
    free(text);
    return false;
}

bool form_read_hex(const json_t *value, tpeg_writer *out)
{
    const char *text = json_string_value(value);
    if (!text)
        return false;
    size_t size = json_string_length(value);
    size_t start = out->size;
    uint8_t *room = must(tpeg_write_room(out, start, size / 2));
    size_t count = 0;
    for (const char *end = text + size; (text += strspn(text, " ")) < end;) {
        const char *stop = hex_run(text, end);
        if (stop == text || (stop - text) % 2) {
            out->size = start;
            return false;
        }
        count += hex_convert(text, stop, room + count);
        text = stop;
    }
    out->size = start + count;
    return true;
}
