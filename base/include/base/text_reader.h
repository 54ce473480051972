/* Text as editors and shells save it, turned into UTF-8 with LF line ends. UTF-16 and UTF-32 are
 * recognised with or without a byte order mark. Invalid text is a failure that names its line. */
#ifndef BASE_TEXT_READER_H
#define BASE_TEXT_READER_H

#include "base/buffer.h"
#include "base/failure.h"

/* Appends a whole file, or `-`, to `out`. More than `limit` bytes of text are refused. */
bool text_read_file(const char *path, size_t limit, buffer *out, failure *why);

typedef struct text_reader text_reader;
typedef enum { READ_OK, READ_END, READ_FAILED } read_result;

/* NULL on failure. `path` may be `-`, and must outlive the reader. */
text_reader *text_reader_open(const char *path, failure *why);
/* Appends some more text, waiting only if none is ready. The text before a flaw is delivered. */
read_result text_reader_next(text_reader *reader, buffer *out, failure *why);
void text_reader_close(text_reader *reader);

#endif
