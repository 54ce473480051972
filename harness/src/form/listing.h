/* Trees as text for people. Text from a stream is escaped, so it cannot drive a terminal. */
#ifndef HARNESS_LISTING_H
#define HARNESS_LISTING_H

#include <stdio.h>

#include "form/form.h"

/* Any node as an indented outline, with the words of tables and the units of numbers. */
void listing_text(form *state, const tpeg_node *node, FILE *out);

/* Each byte of a node with its meaning. `offset` is that of its first byte. */
void listing_annotated(form *state, const tpeg_node *node, uint64_t offset, FILE *out);

/* Appends the same to a JSON array, as {"offset","size","path","meaning"} in byte order. */
void listing_spans(form *state, const tpeg_node *node, uint64_t offset, json_t *spans);

#endif
