/* Each kind of feature in words. */
#ifndef DIAGNOSIS_PHRASES_H
#define DIAGNOSIS_PHRASES_H

#include "diagnosis/features.h"

/* In a phrase, @ stands for the name of what has the feature, and # for its size. */
typedef struct {
    const char *bare;
    const char *sized;       /* with a threshold, or NULL */
    const char *requirement; /* NULL where that depends on what has the feature */
} feature_phrase;

extern const feature_phrase feature_phrases[FEATURE_KINDS];

#endif
