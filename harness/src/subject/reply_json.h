/* The JSON of a reply, as decoders write it. A decoder may pass on all that damaged input says, so
 * what a strict parser would refuse in a value is kept as a wrong value for the judge. */
#ifndef SUBJECT_REPLY_JSON_H
#define SUBJECT_REPLY_JSON_H

#include <jansson.h>

/* A tree takes up to 80 times the memory of its text, so the size of a line is no bound on it. */
enum { REPLY_MAX_CONTAINERS = 200000, REPLY_MAX_VALUES = 1000000 };

/* About the memory that the line's tree would take, or 0 if it is past a limit. */
size_t reply_weigh(const char *line, size_t size);

/* NULL if it is no JSON. A number is capped at 1e308, and what is nested too deeply becomes null.
 * NaN and Infinity become strings, and a lone surrogate or an invalid byte the text of its escape.
 */
json_t *reply_parse(const char *line, size_t size, json_error_t *error);

#endif
