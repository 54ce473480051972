/* Which form a layer of the input has, from its first bytes or from --input. */
#ifndef CARRIERS_RECOGNISE_H
#define CARRIERS_RECOGNISE_H

#include "carriers/stage.h"

/* NULL while it takes more bytes to tell. */
const stage_kind *recognise_layer(stage *self, arrival in);

/* The offset of the first transport frame header whose CRC holds, or `size`. */
size_t find_frame_header(const uint8_t *bytes, size_t size);

/* How many of the first bytes could be text in an 8-bit encoding or UTF-8. */
size_t text_extent(const uint8_t *bytes, size_t size);

#endif
