/* The state of a conversion, its errors, and hex. */
#include <stdio.h>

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

json_t *form_hex(const uint8_t *bytes, size_t size)
{
    static const char digits[] = "0123456789abcdef";
    char *text = xrealloc(NULL, size + 1, 2);
    for (size_t i = 0; i < size; i++) {
        text[2 * i] = digits[bytes[i] >> 4];
        text[2 * i + 1] = digits[bytes[i] & 0xF];
    }
    json_t *value = must(json_stringn_nocheck(text, 2 * size));
    free(text);
    return value;
}

static int digit_value(char digit)
{
    if (digit >= '0' && digit <= '9')
        return digit - '0';
    int letter = (digit | 0x20) - 'a';
    return letter >= 0 && letter < 6 ? letter + 10 : -1;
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
    for (size_t i = 0; i < size; i++) {
        if (text[i] == ' ')
            continue;
        int high = digit_value(text[i++]);
        int low = digit_value(text[i]); /* the NUL, at the end */
        if (high < 0 || low < 0) {
            out->size = start;
            return false;
        }
        room[count++] = (uint8_t)(high << 4 | low);
    }
    out->size = start + count;
    return true;
}
