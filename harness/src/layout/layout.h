/* The binary layout that the rules derive from a model, as text. Each function appends. The text
 * holds the model's own strings, so escape it before it reaches a terminal. */
#ifndef LAYOUT_LAYOUT_H
#define LAYOUT_LAYOUT_H

#include "base/buffer.h"

#include <tpeg/model.h>

/* One line for each model. */
void layout_list(const tpeg_registry *registry, buffer *out);
/* Each declaration in the order of the file. */
void layout_model(const tpeg_model *model, buffer *out);
void layout_type(const tpeg_type *type, buffer *out);

#endif
