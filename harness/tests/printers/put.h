/* The pieces of output that several styles share. All go to standard output. */
#ifndef PRINTERS_PUT_H
#define PRINTERS_PUT_H

#include <stdio.h>

#include "item.h"

typedef enum { LABEL_LOWER, LABEL_CAPITAL, LABEL_UPPER } label_case;

/* A name such as "maxLength" as words, with `between` between them. Returns its length. */
int put_label(const char *name, char between, label_case letters);
void put_indent(int columns);
/* A leaf with no conversion: decimal numbers, ISO times, dotted service ids, hex for bytes. */
void put_value(FILE *out, const item *leaf);
/* As put_value, but text stands in `quote`, with backslash escapes for controls. 0 is no quote. */
void put_quoted(FILE *out, const item *leaf, char quote);
/* Sixteen bytes to a line, in hex and in ASCII. */
void put_dump(const uint8_t *bytes, size_t size, int indent);

/* The character of a text at `*at`, which is moved past it. */
uint32_t next_character(const item *text, size_t *at);
/* A number in the unit of its type. */
double scaled(const item *number);
/* The word for a code, or NULL if it is unassigned. */
const char *word_of(const item *code);

#endif
