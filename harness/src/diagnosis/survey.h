/* What the files that find the features of a case share. */
#ifndef DIAGNOSIS_SURVEY_H
#define DIAGNOSIS_SURVEY_H

#include "diagnosis/features.h"

/* The header CRCs reach 11 and 13 bytes into the data. Beyond that, no frame is too short. */
enum { SHORT = 16 };

typedef struct {
    const suite *all;
    const test_case *test;
    feature_taker *take;
    void *context;
    tpeg_writer bytes;
    tpeg_spans spans;
} survey;

void survey_give(const survey *job, const feature *found);

static inline void note(const survey *job, feature_kind kind, const tpeg_node *node, int64_t size)
{
    survey_give(job, &(feature){.kind = kind, .size = size, .node = node});
}

static inline void note_of(const survey *job, feature_kind kind, const void *of, uint64_t detail,
                           const tpeg_node *node, int64_t size)
{
    survey_give(job, &(feature){kind, of, detail, size, node, TPEG_SPAN_VALUE});
}

static inline void note_bit_array(const survey *job, const tpeg_node *node, size_t size)
{
    enum { BITS_A_BYTE = 7 };
    note(job, FEATURE_SELECTOR_BYTES, node, (int64_t)size);
    note(job, FEATURE_SELECTOR_BIT, node, (int64_t)size * BITS_A_BYTE - 1);
}

/* The values of a node and of all within it. */
void note_tree(survey *job, const tpeg_node *node);
/* Its lengths, counts and selectors, as they are encoded. */
void note_spans(survey *job, const tpeg_node *root);
/* The frames of the case, and what stands between them. */
void note_frames(survey *job);

#endif
