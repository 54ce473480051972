/* One value in words, for both listings. */
#ifndef HARNESS_DESCRIBE_H
#define HARNESS_DESCRIBE_H

#include "base/buffer.h"
#include "form/form.h"

/* Appends a leaf or a raw node as `3 (vacant)`, `52.52000°` or `"text"`, safe for a terminal. */
void describe_value(form *state, const tpeg_node *node, buffer *out);
/* The name under which a listing shows a node. */
const char *describe_name(const tpeg_node *node);
/* As tpeg_path, but a wire detail has the path of its holder: its key means nothing to a reader. */
void describe_path(const tpeg_node *node, char *text, size_t size);
/* Appends how an operating time or a time slot stands at `now`, and nothing for other nodes. */
void describe_schedule(const tpeg_node *node, uint32_t now, buffer *out);

#endif
