#include "layout/notes.h"

#include <inttypes.h>

void notes_add(buffer *notes, const char *format, ...)
{
    if (notes->size > 0)
        buffer_puts(notes, ", ");
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(notes, format, arguments);
    va_end(arguments);
}

void notes_of_type(const tpeg_type *type, buffer *notes)
{
    if (type->kind == TPEG_BOOLEANS)
        notes_add(notes, "a multibyte count and a BitArray%s",
                  type->omits_empty ? " unless it is 0" : "");
    if (type->display == TPEG_SHOW_BOOLEAN) {
        notes_add(notes, "1 is true and 2 is false");
        return;
    }
    if (type->kind != TPEG_INTEGER && type->kind != TPEG_MULTIBYTE)
        return;
    int64_t min = 0;
    int64_t max = 0;
    tpeg_type_capacity(type, &min, &max);
    if (type->min != min || type->max != max)
        notes_add(notes, "%" PRId64 "..%" PRId64, type->min + type->bias, type->max + type->bias);
    if (type->bias != 0)
        notes_add(notes, "wire number %+" PRId64, type->bias);
    if (type->scale != 0)
        notes_add(notes, "in steps of %g%s%s", type->scale, type->unit ? " " : "",
                  type->unit ? type->unit : "");
    else if (type->unit)
        notes_add(notes, "in %s", type->unit);
}

void notes_of_field(const tpeg_field *field, const tpeg_type *class, buffer *notes)
{
    if (field->by)
        notes_add(notes, "table chosen by %s", field->by->name);
    if (field->needs)
        notes_add(notes, "needs %s", field->needs->name);
    if (field->default_kind == TPEG_DEFAULT_NUMBER)
        notes_add(notes, "default %" PRId64, field->default_number);
    if (field->default_kind == TPEG_DEFAULT_CARRIER)
        notes_add(notes, "default the frame's SID");
    if (field->elective)
        notes_add(notes, "elective");
    tpeg_basis basis = field->basis > field->type->basis ? field->basis : field->type->basis;
    if (basis > class->basis)
        notes_add(notes, "%s", tpeg_basis_name(basis));
}
