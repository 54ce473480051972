/* JSON from a file or `-`, in any encoding that text_reader.h takes. Strings may hold NULs, and a
 * repeated key is refused. A failure's message reads "FILE:LINE:COLUMN: cause". */
#ifndef BASE_JSON_READER_H
#define BASE_JSON_READER_H

#include "base/text_reader.h"

#include <jansson.h>

/* A file that holds one value of at most `limit` bytes, or NULL. */
json_t *json_read_file(const char *path, size_t limit, failure *why);

/* Successive values: JSON lines or pretty-printed, with any blank space between them. */
typedef struct json_reader json_reader;

/* NULL on failure. `limit` bounds the bytes of one value. `path` must outlive the reader. */
json_reader *json_reader_open(const char *path, size_t limit, failure *why);
/* The caller owns `*value`. A value is delivered as soon as it is complete. */
read_result json_reader_next(json_reader *reader, json_t **value, failure *why);
/* The line on which the latest value began. */
size_t json_reader_line(const json_reader *reader);
void json_reader_close(json_reader *reader);

#endif
