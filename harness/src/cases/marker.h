/* Markers: the words and message ids by which a plain command shows what it has decoded. */
#ifndef CASES_MARKER_H
#define CASES_MARKER_H

#include <tpeg/tpeg.h>

enum {
    MARKER_SIZE = 8, /* "Zq" and six letters */
    /* Five digits, within two bytes of a multibyte number and the 15 bits of a signed one. */
    MARKER_FIRST_ID = 10000,
    MARKER_LAST_ID = 16383
};

typedef struct {
    const tpeg_node *node; /* a string or a messageID */
    char text[16];
    bool is_id;
} case_marker;

typedef struct {
    const char *text;
    size_t size;
} text_span;

/* Successive serials give different results. */
void marker_make(uint32_t serial, char text[MARKER_SIZE + 1]);
int64_t marker_id(uint32_t serial);

/* Where a string in a table that extends ASCII has its first marker, or NULL. */
const uint8_t *marker_in(const tpeg_node *node);
/* Moves on to the next marker of an item. Start with a zeroed one. */
bool marker_next(const tpeg_node *item, case_marker *marker);

/* The next place from `from` on where the output shows a marker, or NULL. A word counts in any
 * case, but not in a dump of raw bytes. An id counts as a whole number, in decimal or after 0x. */
const char *marker_find(text_span output, const char *from, const case_marker *marker);
/* The words that lead up to a place on its line, back to the last digit. */
text_span marker_label(text_span output, const char *at);
bool marker_same_label(text_span a, text_span b);

#endif
