/* Spectrum-based fault localisation: the fewest features that failing cases share, and that passing
 * ones lack. */
#ifndef DIAGNOSIS_SPECTRUM_H
#define DIAGNOSIS_SPECTRUM_H

#include "diagnosis/symptom.h"

enum { MOST_TERMS = 3 };

/* A case that was judged. */
typedef struct sample {
    const test_case *test;
    bool has_passed;
    symptom seen;                 /* unless it has */
    const struct sample *control; /* the simpler case that it builds on, if that passed */
    const struct sample *flawed;  /* a simpler case whose difference was set aside in it, or NULL */
} sample;

/* A feature at a size or above. */
typedef struct {
    feature example; /* its size is the least with which a case failed */
    relevance closeness;
    bool
        has_smaller; /* a case passed that has the feature, and all other terms, at a lesser size */
    int64_t smaller; /* the greatest such */
    size_t id;
} term;

typedef struct {
    term terms[MOST_TERMS]; /* the most telling first */
    size_t count;
    const requirement *sole_rule; /* of all those failures, unless it is a layout; or NULL */
    double score;
    size_t failed, passed; /* the cases that have all of them */
} condition;

static inline bool is_damaged(const test_case *test)
{
    return test->requirement->level == LEVEL_ROBUSTNESS;
}

typedef struct spectrum spectrum;

/* It refers to the samples. */
spectrum *spectrum_new(const suite *all, const sample *samples, size_t count);
void spectrum_free(spectrum *cases);

/* The condition of the failing sample `seed` that best tells the samples that are flagged in `open`
 * from those that passed. */
condition spectrum_explain(spectrum *cases, size_t seed, const bool *open);
/* Sets a flag for each sample to whether it meets the condition. */
void spectrum_match(const spectrum *cases, const condition *wanted, bool *meets);
/* Whether a case has the features anywhere, however far from its difference. */
bool condition_holds(const suite *all, const condition *wanted, const test_case *test);
/* Makes the terms point into the tree of a failing sample that meets them. */
void spectrum_restate(const spectrum *cases, size_t index, condition *cause);
/* The passing case that is most like a failing one, but does not meet its condition; or NULL. */
const test_case *spectrum_nearest_pass(const spectrum *cases, size_t index, const condition *cause);

#endif
