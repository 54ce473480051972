/* The JSON form of values that hold no nodes. */
#ifndef HARNESS_FORM_LEAF_H
#define HARNESS_FORM_LEAF_H

#include "form/form.h"

/* The character table of a node's strings. */
uint8_t leaf_character_table(const form *state, const tpeg_node *node);

/* `*unusual`, if given, says whether reading the result back would give other bytes. */
json_t *leaf_write(form *state, const tpeg_node *node, bool *unusual);
/* Sets the value of a node that is in its place in the tree. */
bool leaf_read(form *state, tpeg_arena *arena, tpeg_node *node, const json_t *value);

/* Sets the form's error to the node's path and a cause. Returns false. */
bool form_fail(form *state, const tpeg_node *node, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* Fails with "expected <what>, found <the value>". */
bool form_expected(form *state, const tpeg_node *node, const char *what, const json_t *found);

#endif
