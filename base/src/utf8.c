#include "base/utf8.h"

#include <tpeg/text.h>

/* By the length of the sequence. */
static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
static const uint32_t lead_mark[] = {0, 0, 0xC0, 0xE0, 0xF0};

bool utf8_is_character(uint32_t number)
{
    return number <= 0x10FFFF && (number < 0xD800 || number > 0xDFFF);
}

size_t utf8_decode(const void *bytes, size_t size, uint32_t *character)
{
    const uint8_t *at = bytes;
    if (size == 0)
        return 0;
    if (at[0] < 0x80) {
        *character = at[0];
        return 1;
    }
    size_t length = 4;
    while (length > 1 && at[0] < lead_mark[length])
        length--;
    if (length == 1 || length > size)
        return 0;
    uint32_t value = at[0] - lead_mark[length];
    for (size_t i = 1; i < length; i++) {
        if ((at[i] & 0xC0) != 0x80)
            return 0;
        value = value << 6 | (at[i] & 0x3FU);
    }
    if (value < least[length] || !utf8_is_character(value))
        return 0;
    *character = value;
    return length;
}

void utf8_append(buffer *out, uint32_t character)
{
    uint8_t bytes[4];
    buffer_add(out, bytes, tpeg_text_utf8(character, bytes));
}
