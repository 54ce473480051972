/* The inside of a spectrum, for the code that fills it and the code that searches it. */
#ifndef DIAGNOSIS_SPECTRUM_STATE_H
#define DIAGNOSIS_SPECTRUM_STATE_H

#include "diagnosis/spectrum.h"

typedef struct {
    uint32_t sample;
    int64_t size; /* the greatest in that sample */
} occurrence;

/* A feature that some failing sample has. */
typedef struct {
    feature key;
    occurrence *occurrences; /* in the order of the samples */
    size_t count, capacity;
} column;

/* A feature of a failing sample, at its greatest. */
typedef struct {
    size_t id; /* of its column */
    feature found;
    relevance closeness;
    bool is_set_aside; /* in the passing cases like this one, which so do not speak against it */
} own_feature;

typedef struct {
    own_feature *features;
    size_t count, capacity;
    size_t breadth; /* the number of features of any sample, with repeats */
} sample_row;

/* Whether a feature lies in the part of a message that its case is about. */
static inline bool is_under_test(const sample *own, const feature *found)
{
    const tpeg_node *focus = own->test->expectation->focus;
    return node_within(found->node, focus) && item_around(focus) != focus;
}

struct spectrum {
    const sample *samples;
    sample_row *rows;
    size_t count;
    column *columns;
    size_t column_count, column_capacity;
    size_t *slots; /* a hash table of columns, each plus 1 */
    size_t slot_count;
};

#endif
