#include "base/text_encoding.h"

#include "base/utf8.h"

enum { BYTE_ORDER_MARK = 0xFEFF };

static uint32_t read_unit(const text_encoding *encoding, const uint8_t *bytes)
{
    uint32_t value = 0;
    for (size_t i = 0; i < encoding->unit; i++)
        value = value << 8 | bytes[encoding->big_endian ? i : encoding->unit - 1 - i];
    return value;
}

/* As utf8_decode, for any of the encodings. */
static size_t decode(const text_encoding *encoding, const uint8_t *bytes, size_t size,
                     uint32_t *character)
{
    if (encoding->unit == 1)
        return utf8_decode(bytes, size, character);
    if (size < encoding->unit)
        return 0;
    *character = read_unit(encoding, bytes);
    if (utf8_is_character(*character))
        return encoding->unit;
    if (encoding->unit != 2 || size < 4 || *character >= 0xDC00)
        return 0;
    uint32_t low = read_unit(encoding, bytes + 2);
    *character = 0x10000 + ((*character & 0x3FF) << 10 | (low & 0x3FF));
    return (low & 0xFC00) == 0xDC00 ? 4 : 0;
}

/* Without a mark, the zero bytes of a first character below U+0100 give the encoding away. */
static text_encoding guess(const uint8_t *bytes, size_t size)
{
    if (size >= 4 && bytes[0] == 0 && bytes[1] == 0)
        return (text_encoding){.name = "UTF-32", .unit = 4, .big_endian = true};
    if (size >= 4 && bytes[2] == 0 && bytes[3] == 0)
        return (text_encoding){.name = "UTF-32", .unit = 4};
    if (size >= 2 && (bytes[0] == 0 || (bytes[0] == 0xFE && bytes[1] == 0xFF)))
        return (text_encoding){.name = "UTF-16", .unit = 2, .big_endian = true};
    if (size >= 2 && (bytes[1] == 0 || (bytes[0] == 0xFF && bytes[1] == 0xFE)))
        return (text_encoding){.name = "UTF-16", .unit = 2};
    return (text_encoding){.name = "UTF-8", .unit = 1};
}

text_encoding text_encoding_detect(const void *bytes, size_t size)
{
    text_encoding encoding = guess(bytes, size);
    uint32_t first = 0;
    size_t length = decode(&encoding, bytes, size, &first);
    encoding.mark_size = first == BYTE_ORDER_MARK ? length : 0;
    return encoding;
}

size_t text_encoding_convert(const text_encoding *encoding, const void *bytes, size_t size,
                             buffer *out)
{
    const uint8_t *start = bytes;
    size_t at = 0;
    for (size_t length; at < size; at += length) {
        uint32_t character = 0;
        length = decode(encoding, start + at, size - at, &character);
        if (length == 0)
            break;
        if (encoding->unit > 1)
            utf8_append(out, character);
    }
    if (encoding->unit == 1)
        buffer_add(out, bytes, at);
    return at;
}
