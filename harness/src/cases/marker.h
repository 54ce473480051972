/* Markers: the words and message ids by which a plain command shows what it has decoded. */
#ifndef CASES_MARKER_H
#define CASES_MARKER_H

#include <tpeg/tpeg.h>

enum {
    MARKER_SIZE = 8, /* "Zq" and six letters */
    MARKER_TEXT = 16,
    /* Five digits, within two bytes of a multibyte number and the 15 bits of a signed one. */
    MARKER_FIRST_ID = 10000,
    MARKER_LAST_ID = 16383
};

/* Successive serials give different results. */
void marker_make(uint32_t serial, char text[MARKER_SIZE + 1]);
int64_t marker_id(uint32_t serial);

/* Where a string in a table that extends ASCII has its first marker, or NULL. */
const uint8_t *marker_in(const tpeg_node *node);
/* Copies the first marker of a string in any character table. False if it has none. */
bool marker_of(const tpeg_node *node, char marker[MARKER_SIZE]);
/* The first marker or message id of an item, as text. */
bool marker_of_item(const tpeg_node *item, char text[MARKER_TEXT]);

#endif
