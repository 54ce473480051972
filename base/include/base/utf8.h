/* Single characters to and from UTF-8. */
#ifndef BASE_UTF8_H
#define BASE_UTF8_H

#include "base/buffer.h"

#include <stdbool.h>
#include <stdint.h>

/* False for surrogates and for numbers beyond Unicode. */
bool utf8_is_character(uint32_t number);

/* The length of the character that `bytes` begins with, or 0 if it is invalid or cut short. */
size_t utf8_decode(const void *bytes, size_t size, uint32_t *character);
void utf8_append(buffer *out, uint32_t character);

#endif
