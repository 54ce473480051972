#include <errno.h>
#include <iconv.h>

#include <tpeg/text.h>

enum { REPLACEMENT = 0xFFFD, PIECE = 1024 };

const char *tpeg_text_table_name(uint8_t table)
{
    /* 18234-2 5.1.1 makes every number of several bytes big-endian. */
    static const char *const names[256] = {
        [1] = "ISO-8859-1",        [2] = "ISO-8859-2",     [3] = "ISO-8859-3",
        [4] = "ISO-8859-4",        [5] = "ISO-8859-5",     [6] = "ISO-8859-6",
        [7] = "ISO-8859-7",        [8] = "ISO-8859-8",     [9] = "ISO-8859-9",
        [10] = "ISO-8859-10",      [13] = "ISO-8859-13",   [14] = "ISO-8859-14",
        [15] = "ISO-8859-15",      [TPEG_UTF_8] = "UTF-8", [TPEG_UTF_16] = "UTF-16BE",
        [TPEG_UTF_32] = "UTF-32BE"};
    return names[table];
}

static size_t unit_size(uint8_t table)
{
    if (table == TPEG_UTF_32)
        return 4;
    return table == TPEG_UTF_16 ? 2 : 1;
}

/* Such text is the same in UTF-8 and in the table, and needs no converter. */
static bool is_plain_ascii(uint8_t table, const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        if (bytes[i] == 0 || bytes[i] > 0x7F)
            return false;
    return size == 0 || unit_size(table) == 1;
}

static void close_converter(struct tpeg_converter *converter)
{
    if (converter->name)
        iconv_close(converter->handle);
    converter->name = NULL;
}

static tpeg_status open_converter(struct tpeg_converter *converter, uint8_t table, bool decoding)
{
    const char *name = tpeg_text_table_name(tpeg_text_table_name(table) ? table : TPEG_LATIN_1);
    if (converter->name == name)
        return TPEG_OK;
    close_converter(converter);
    converter->handle = decoding ? iconv_open("UTF-32BE", name) : iconv_open(name, "UTF-8");
    if ((intptr_t)converter->handle == -1)
        return errno == ENOMEM ? TPEG_NO_MEMORY : TPEG_INVALID;
    converter->name = name;
    return TPEG_OK;
}

/* Converts as much as fits in `piece`. False if it stopped at something it cannot convert. */
static bool convert(const struct tpeg_converter *converter, tpeg_reader *in, uint8_t piece[PIECE],
                    size_t *size)
{
    char *from = (char *)in->at;
    size_t from_left = tpeg_left(in);
    char *to = (char *)piece;
    size_t to_left = PIECE;
    size_t lossy = iconv(converter->handle, &from, &from_left, &to, &to_left);
    bool fine = lossy == 0 || (lossy == (size_t)-1 && errno == E2BIG);
    tpeg_read_part(in, tpeg_left(in) - from_left);
    *size = PIECE - to_left;
    return fine;
}

size_t tpeg_text_utf8(uint32_t character, uint8_t bytes[4])
{
    unsigned more = 0U + (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
    bytes[0] = (uint8_t)(more ? 0xFF80U >> more | character >> 6 * more : character);
    for (unsigned i = more; i > 0; i--, character >>= 6)
        bytes[i] = (uint8_t)(0x80 | (character & 0x3F));
    return more + 1;
}

static void put_utf8(tpeg_writer *out, uint32_t character)
{
    uint8_t bytes[4];
    if (out)
        tpeg_write_bytes(out, bytes, tpeg_text_utf8(character, bytes));
}

static unsigned decode_all(const struct tpeg_converter *converter, size_t unit, tpeg_reader in,
                           tpeg_writer *out)
{
    unsigned flaws = 0;
    while (tpeg_left(&in) > 0) {
        uint8_t piece[PIECE];
        size_t size = 0;
        bool fine = convert(converter, &in, piece, &size);
        for (tpeg_reader wide = tpeg_reader_of(piece, size); tpeg_left(&wide) > 0;) {
            uint32_t character = tpeg_read_uint(&wide, 4);
            flaws |= character == 0 ? TPEG_TEXT_NUL : 0;
            put_utf8(out, character);
        }
        if (!fine) {
            flaws |= TPEG_TEXT_INVALID;
            put_utf8(out, REPLACEMENT);
            tpeg_read_part(&in, unit);
        }
    }
    return flaws;
}

tpeg_status tpeg_text_decode(tpeg_text *text, uint8_t table, const uint8_t *bytes, size_t size,
                             tpeg_writer *out, unsigned *flaws)
{
    unsigned found = 0;
    if (!is_plain_ascii(table, bytes, size)) {
        tpeg_status status = open_converter(&text->from, table, true);
        if (status != TPEG_OK)
            return status;
        found = decode_all(&text->from, unit_size(table), tpeg_reader_of(bytes, size), out);
    } else if (out) {
        tpeg_write_bytes(out, bytes, size);
    }
    if (flaws)
        *flaws = found;
    return out ? out->status : TPEG_OK;
}

/* glibc's iconv drops Unicode's tag characters in silence, and copies UTF-8 beyond U+10FFFF. */
static bool is_whole(uint8_t table, const uint8_t *utf8, size_t size, size_t encoded_size)
{
    size_t characters = 0;
    for (size_t i = 0; i < size; i++) {
        if (utf8[i] > 0xF4 || (i > 0 && utf8[i - 1] == 0xF4 && utf8[i] > 0x8F))
            return false;
        characters += (utf8[i] & 0xC0) != 0x80;
    }
    return (table >= TPEG_UTF_8 && table <= TPEG_UTF_32) || characters == encoded_size;
}

tpeg_status tpeg_text_encode(tpeg_text *text, uint8_t table, const char *utf8, size_t size,
                             tpeg_writer *out)
{
    tpeg_reader in = tpeg_reader_of((const uint8_t *)utf8, size);
    if (is_plain_ascii(table, in.at, size)) {
        tpeg_write_bytes(out, utf8, size);
        return out->status;
    }
    size_t start = out->size;
    tpeg_status status = open_converter(&text->to, table, false);
    while (status == TPEG_OK && tpeg_left(&in) > 0) {
        uint8_t piece[PIECE];
        size_t piece_size = 0;
        bool fine = convert(&text->to, &in, piece, &piece_size);
        tpeg_write_bytes(out, piece, piece_size);
        status = fine ? out->status : TPEG_INVALID;
    }
    if (status == TPEG_OK && !is_whole(table, (const uint8_t *)utf8, size, out->size - start))
        status = TPEG_INVALID;
    if (status != TPEG_OK)
        out->size = start;
    return status;
}

void tpeg_text_free(tpeg_text *text)
{
    close_converter(&text->from);
    close_converter(&text->to);
}
