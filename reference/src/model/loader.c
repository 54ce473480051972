/* What the stages of loading share: failures and memory. */
#include <stdarg.h>
#include <stdio.h>

#include "syntax.h"

bool tpeg__fail(loader *load, place at, const char *format, ...)
{
    if (load->status != TPEG_OK)
        return false;
    load->status = TPEG_MALFORMED;
    tpeg_error *error = load->error;
    (void)snprintf(error->file, sizeof error->file, "%s", load->file);
    error->line = at.line;
    error->column = at.column;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    return false;
}

bool tpeg__past_limit(loader *load, place at, const char *what, int limit)
{
    if (load->status == TPEG_OK) {
        tpeg__fail(load, at, "past the limit of %d %s", limit, what);
        load->status = TPEG_LIMIT;
    }
    return false;
}

void *tpeg__load_alloc(loader *load, tpeg_arena *arena, size_t size)
{
    void *memory = tpeg_arena_alloc(arena, size);
    if (!memory && load->status == TPEG_OK) {
        tpeg__fail(load, (place){0, 0}, "%s", tpeg_status_text(TPEG_NO_MEMORY));
        load->status = TPEG_NO_MEMORY;
    }
    return memory;
}

type_record *tpeg__new_record(loader *load, const tpeg_type *like)
{
    type_record *record = tpeg__load_alloc(load, load->arena, sizeof *record);
    if (record) {
        record->type = *like;
        record->type.value = &record->value;
        record->value = (tpeg_field){.name = "value", .type = &record->type};
    }
    return record;
}
