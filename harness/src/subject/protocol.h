/* The lines of the adapter protocol. */
#ifndef SUBJECT_PROTOCOL_H
#define SUBJECT_PROTOCOL_H

#include "base/failure.h"
#include "subject/exchange.h"

enum { PROTOCOL_VERSION = 1 };

void protocol_write_hello(buffer *out);
void protocol_write_request(buffer *out, json_int_t id, const json_t *request);

/* Reads the reply to request `id`. `number` counts the lines of the adapter's output from 1. */
subject_result protocol_read_reply(const char *line, size_t size, json_int_t id, size_t number);
/* Whether the value of a hello is one that we can work with. */
bool protocol_check_hello(const json_t *hello, failure *why);

#endif
