/* What a layout says of a value beyond its place and size. Each appends to a list of notes. */
#ifndef LAYOUT_NOTES_H
#define LAYOUT_NOTES_H

#include "base/buffer.h"

#include <tpeg/model.h>

void notes_add(buffer *notes, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* The range, bias, scale and unit of a number, or the coding of Booleans. */
void notes_of_type(const tpeg_type *type, buffer *notes);
/* The options of a field, and its basis where that is less sure than its class's. */
void notes_of_field(const tpeg_field *field, const tpeg_type *class, buffer *notes);

#endif
