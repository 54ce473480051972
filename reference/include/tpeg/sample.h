/* Valid values made up from a model, for test cases, property tests and mutation.
 * The same seed and calls give the same values on every machine. */
#ifndef TPEG_SAMPLE_H
#define TPEG_SAMPLE_H

#include "tree.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The state of a seeded generator. Any value is a good seed. */
typedef struct {
    uint64_t state;
} tpeg_random;

uint64_t tpeg_random_next(tpeg_random *random);
uint64_t tpeg_random_below(tpeg_random *random, uint64_t bound); /* 0 if `bound` is 0 */

typedef enum {
    TPEG_FILL_LEAST,      /* only what is mandatory */
    TPEG_FILL_ATTRIBUTES, /* every attribute, but only the mandatory sub-components */
    TPEG_FILL_RANDOM      /* anything that the model allows */
} tpeg_fill;

/* One value of a field, with no parent, or NULL when memory runs out. Strings are ASCII. */
tpeg_node *tpeg_sample(tpeg_arena *arena, const tpeg_field *field, tpeg_fill fill,
                       tpeg_random *random);

/* Adds such a value to a structure, component, list or component frame, in the place that the
 * model gives it. It replaces a value that cannot stand beside it, and brings along the
 * attributes that it depends on. */
tpeg_node *tpeg_add_sample(tpeg_arena *arena, tpeg_node *parent, const tpeg_field *field,
                           tpeg_fill fill, tpeg_random *random);

#ifdef __cplusplus
}
#endif

#endif
