#include "base/file.h"
#include "diagnosis/baseline_state.h"

#include <string.h>

enum { GROUP_PARTS = 3 };

static void end_line(buffer *text, const baseline_line *line)
{
    const char *comment = line->text ? strchr(line->text, '#') : NULL;
    buffer_printf(text, "%s%s\n", comment ? "  " : "", comment ? comment : "");
}

static void write_line(buffer *text, const baseline_line *line, baseline_changes *changes)
{
    if (line->kind == LINE_VERSION) {
        buffer_printf(text, "%s %d", BASELINE_SIGNATURE, BASELINE_VERSION);
        end_line(text, line);
    } else if (line->kind == LINE_PASSED) {
        if (strchr(line->text, '#'))
            buffer_printf(text, "%s\n", strchr(line->text, '#'));
    } else if (line->is_gone) {
        changes->removed++;
    } else if (line->is_changed) {
        changes->added += !line->text;
        buffer_printf(text, "%s %s %s", line->id, baseline_kind_words[line->mode.kind],
                      line->mode.cause);
        end_line(text, line);
    } else {
        buffer_printf(text, "%s\n", line->text);
    }
}

/* The start of an id, up to a slash, that it shares with the others on its line. */
static size_t group_length(const char *id)
{
    size_t length = 0;
    for (int parts = 0; parts < GROUP_PARTS && strchr(id + length, '/'); parts++)
        length = (size_t)(strchr(id + length, '/') - id) + 1;
    return length;
}

static void write_passed(buffer *text, const baseline *known)
{
    const char *last = NULL;
    for (size_t i = 0; i < suite_count(known->all); i++) {
        const char *id = suite_at(known->all, i)->id;
        size_t length = group_length(id);
        if (!known->passed[i])
            continue;
        if (!last || group_length(last) != length || strncmp(last, id, length) != 0)
            buffer_printf(text, "%s%s %.*s", last ? "\n" : "", BASELINE_PASSED, (int)length, id);
        buffer_printf(text, " %s", id + length);
        last = id;
    }
    buffer_puts(text, last ? "\n" : "");
}

bool baseline_write(const baseline *known, baseline_changes *changes, failure *why)
{
    buffer text = {0};
    *changes = (baseline_changes){0};
    if (!known->version)
        buffer_printf(&text,
                      "%s %d\n# Each known failure with its kind and cause, and then the cases "
                      "that passed.\n",
                      BASELINE_SIGNATURE, BASELINE_VERSION);
    for (size_t i = 0; i < known->line_count; i++)
        write_line(&text, &known->lines[i], changes);
    write_passed(&text, known);
    bool written = file_write(known->path, buffer_text(&text), text.size, why);
    buffer_free(&text);
    return written;
}
