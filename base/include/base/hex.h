/* Bytes to and from hex digits. */
#ifndef BASE_HEX_H
#define BASE_HEX_H

#include <jansson.h>
#include <stdint.h>

/* The end of the run of hex digits at `at`. */
const char *hex_run(const char *at, const char *end);
unsigned hex_digit_value(char digit);
/* Converts pairs of digits, and returns the number of bytes. */
size_t hex_convert(const char *at, const char *end, uint8_t *out);
/* Bytes as a new JSON string, in lower case. */
json_t *hex_json(const uint8_t *bytes, size_t size);

#endif
