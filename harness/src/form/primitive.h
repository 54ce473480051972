/* The `type` of the adapter protocol's primitive operations: a type of the registry, or one of
 * CRC, NumericalMagnitude and BitArray. Strings use the form's character table. */
#ifndef HARNESS_PRIMITIVE_H
#define HARNESS_PRIMITIVE_H

#include "form/form.h"

bool primitive_exists(const tpeg_registry *registry, const char *type);
/* NULL unless the bytes are exactly one such value. */
json_t *primitive_decode(form *state, const char *type, const uint8_t *bytes, size_t size);
/* Appends the bytes. On failure the form's error has the cause. */
bool primitive_encode(form *state, const char *type, const json_t *value, tpeg_writer *out);

#endif
