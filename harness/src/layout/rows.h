/* The rows of a layout, in wire order. The columns are: size in bytes, condition, JSON key, type
 * and notes. What the codec derives, and so has no key, is named in brackets. */
#ifndef LAYOUT_ROWS_H
#define LAYOUT_ROWS_H

#include "layout/grid.h"

#include <tpeg/model.h>

void rows_of_frame(const tpeg_model *application, grid *rows);
/* A structure or a component. */
void rows_of_class(const tpeg_type *type, grid *rows);
/* A number, a string or a table code that stands alone. */
void rows_of_leaf(const tpeg_type *type, grid *rows);

#endif
