/* Single characters to and from UTF-8. */
#ifndef BASE_UTF8_H
#define BASE_UTF8_H

#include "base/buffer.h"

#include <stdint.h>

/* The length of the character that `bytes` begins with, or 0 if it is invalid or cut short. */
size_t utf8_decode(const void *bytes, size_t size, uint32_t *character);
void utf8_encode(buffer *out, uint32_t character);

#endif
