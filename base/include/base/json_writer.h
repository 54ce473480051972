/* Compact JSON for the lines of the adapter protocol. The text is Jansson's, but comes several
 * times sooner, as Jansson looks for a cycle at each array and object. */
#ifndef BASE_JSON_WRITER_H
#define BASE_JSON_WRITER_H

#include "base/buffer.h"

#include <jansson.h>

/* Adds a value that has no cycle. A real keeps `digits` significant digits. */
void json_write(buffer *out, const json_t *value, unsigned digits);
/* The same for the members of an object, without its braces. */
void json_write_members(buffer *out, const json_t *object, unsigned digits);
/* Leaves it to Jansson, with any of its flags. */
void json_write_with(buffer *out, const json_t *value, size_t flags);

#endif
