/* The Unicode encodings in which editors and shells save text, and their conversion to UTF-8. */
#ifndef BASE_TEXT_ENCODING_H
#define BASE_TEXT_ENCODING_H

#include "base/buffer.h"

#include <stdbool.h>

enum { TEXT_LONGEST_CHARACTER = 4 }; /* bytes, in each encoding */

typedef struct {
    const char *name; /* "UTF-8", "UTF-16" or "UTF-32" */
    size_t unit;      /* 1, 2 or 4 bytes */
    bool big_endian;
    size_t mark_size; /* of the byte order mark that the text begins with, or 0 */
} text_encoding;

/* Judges by the first TEXT_LONGEST_CHARACTER bytes; give fewer only if there are no more. */
text_encoding text_encoding_detect(const void *bytes, size_t size);

/* Appends UTF-8 up to the first invalid or incomplete character, and returns the bytes used.
 * If TEXT_LONGEST_CHARACTER or more are left, that character is invalid. */
size_t text_encoding_convert(const text_encoding *encoding, const void *bytes, size_t size,
                             buffer *out);

#endif
