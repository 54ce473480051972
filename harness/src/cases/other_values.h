/* Other values for a number or a code that leave the rest of its stream valid. */
#ifndef CASES_OTHER_VALUES_H
#define CASES_OTHER_VALUES_H

#include <tpeg/tpeg.h>

typedef struct {
    int64_t low, high;
} value_range;

/* The wire numbers that a node may have without changing what the stream means around it. */
value_range value_range_of(const tpeg_node *node);
/* Whether it may change at all. */
bool value_is_free(const tpeg_node *node);
/* Whether it is a quantity, in which twice as much is a meaning, and not a code, a flag or a time.
 */
bool value_is_quantity(const tpeg_node *node);
/* Whether what it means is not in proportion to its number, as with a version in two halves. */
bool value_is_packed(const tpeg_node *node);
/* Whether it is a code on which the table of a neighbour depends. */
bool value_chooses_table(const tpeg_node *node);

/* Another ordinary value, of the same size on the wire. It is the node's own if there is none. */
int64_t value_near(const tpeg_node *node);
/* A third one, as far off as is safe from the sign bit, or the node's own. */
int64_t value_far(const tpeg_node *node);

/* What a node stands for, with its bias; a float as a number. */
double value_meant(const tpeg_node *node);

#endif
