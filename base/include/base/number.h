/* Numbers that people type. */
#ifndef BASE_NUMBER_H
#define BASE_NUMBER_H

#include <stdbool.h>
#include <stdint.h>

/* Whether `text` is not empty, and has only these characters. */
bool consists_of(const char *text, const char *characters);
/* The whole of `text` as a decimal or 0x number within the bounds. */
bool parse_integer(const char *text, uint64_t min, uint64_t max, uint64_t *value);

#endif
