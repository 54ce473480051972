/* Strings between the character tables of 18234-2 Annex A and UTF-8.
 * A table that the annex does not define reads as table 1 (18234-3 9.2.1.2). */
#ifndef TPEG_TEXT_H
#define TPEG_TEXT_H

#include "wire.h"

#ifdef __cplusplus
extern "C" {
#endif

enum { TPEG_LATIN_1 = 1, TPEG_UTF_8 = 125, TPEG_UTF_16 = 126, TPEG_UTF_32 = 127 };
enum { TPEG_TEXT_INVALID = 1, TPEG_TEXT_NUL = 2 }; /* flaws that decoding reports */

/* Keeps the converters last used. A zeroed one is ready for use, by one thread at a time. */
typedef struct {
    struct tpeg_converter {
        void *handle;
        const char *name;
    } from, to;
} tpeg_text;

/* The name of a table, such as "ISO-8859-2", or NULL if the annex defines none. */
const char *tpeg_text_table_name(uint8_t table);

/* Appends UTF-8 to `out`, with U+FFFD for what the table does not define. `out` and `flaws` may
 * be NULL. TPEG_INVALID means that the C library has no converter for the table. */
tpeg_status tpeg_text_decode(tpeg_text *text, uint8_t table, const uint8_t *bytes, size_t size,
                             tpeg_writer *out, unsigned *flaws);
/* Appends the bytes for UTF-8 text. TPEG_INVALID if the table lacks one of its characters.
 * A failure leaves `out` as it was. */
tpeg_status tpeg_text_encode(tpeg_text *text, uint8_t table, const char *utf8, size_t size,
                             tpeg_writer *out);
void tpeg_text_free(tpeg_text *text);

/* Writes one Unicode character as UTF-8, and returns the number of bytes. */
size_t tpeg_text_utf8(uint32_t character, uint8_t bytes[4]);

#ifdef __cplusplus
}
#endif

#endif
