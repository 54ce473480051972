#include "base/hex.h"

#include "base/memory.h"

#include <ctype.h>

const char *hex_run(const char *at, const char *end)
{
    while (at < end && isxdigit((unsigned char)*at))
        at++;
    return at;
}

unsigned hex_digit_value(char digit)
{
    return digit <= '9' ? (unsigned)(digit - '0') : (unsigned)((digit | 0x20) - 'a') + 10;
}

size_t hex_convert(const char *at, const char *end, uint8_t *out)
{
    size_t count = 0;
    for (; end - at >= 2; at += 2)
        out[count++] = (uint8_t)(hex_digit_value(at[0]) << 4 | hex_digit_value(at[1]));
    return count;
}

json_t *hex_json(const uint8_t *bytes, size_t size)
{
    static const char digits[] = "0123456789abcdef";
    char *text = xrealloc(NULL, size + 1, 2);
    for (size_t i = 0; i < size; i++) {
        text[2 * i] = digits[bytes[i] >> 4];
        text[2 * i + 1] = digits[bytes[i] & 0xF];
    }
    json_t *value = must(json_stringn_nocheck(text, 2 * size));
    free(text);
    return value;
}
