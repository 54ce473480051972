/* Mutation of TPEG streams behind their lengths and CRCs, driven by the models.
 * The same request always gives the same mutant. One thread uses a mutator at a time. */
#ifndef TPEG_MUTATOR_H
#define TPEG_MUTATOR_H

#include <tpeg/tpeg.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct tpeg_mutator tpeg_mutator;

/* NULL when memory runs out. The registry must outlive the mutator. */
tpeg_mutator *tpeg_mutator_new(const tpeg_registry *registry);
void tpeg_mutator_free(tpeg_mutator *mutator);

typedef enum {
    TPEG_MUTATE_ANY,    /* one of the next three, mostly the first */
    TPEG_MUTATE_TREE,   /* changes the content, and derives each length and CRC anew */
    TPEG_MUTATE_DEFECT, /* makes one length, count, selector, id, number or CRC wrong */
    TPEG_MUTATE_BYTES,  /* changes raw bytes, and repairs the CRCs around them */
    TPEG_MUTATE_EXTEND  /* only adds components and attribute bytes that a decoder must skip */
} tpeg_strategy;

/* Changes bytes in place, and returns their new size. LLVMFuzzerMutate is one. */
typedef size_t (*tpeg_scramble_fn)(uint8_t *bytes, size_t size, size_t max_size);

typedef struct {
    const uint8_t *bytes; /* any bytes; where they hold no frame, one is made up */
    size_t size;
    size_t max_size; /* of the mutant */
    uint64_t seed;
    tpeg_strategy strategy;
    const uint8_t *donor; /* a stream from which to splice in a part, or NULL */
    size_t donor_size;
    tpeg_scramble_fn scramble; /* the engine's own mutation, or NULL */
} tpeg_mutation;

/* Its bytes are valid until the next call on the mutator, and must not be that call's input. */
typedef struct {
    const uint8_t *bytes;
    size_t size;
    tpeg_strategy strategy;
    const char *change; /* a word for the last change, such as "unknown-component" */
} tpeg_mutant;

/* False if no mutant fits `max_size`, or memory runs out. A mutant is never empty. */
bool tpeg_mutate(tpeg_mutator *mutator, const tpeg_mutation *request, tpeg_mutant *mutant);

/* Makes up a valid stream: one frame with a GST1 and messages of the application. */
bool tpeg_make_seed(tpeg_mutator *mutator, const tpeg_model *application, uint64_t seed,
                    tpeg_mutant *mutant);

/* Sets each CRC that the sync words and lengths lead to, and changes nothing else. A second
 * repair changes nothing. It does not look into an encrypted or compressed multiplex. */
void tpeg_repair_crcs(tpeg_mutator *mutator, uint8_t *bytes, size_t size);
/* Each sets one header CRC alone. `size` counts the bytes at hand, and covers at least the header.
 */
void tpeg_seal_frame_header(uint8_t *frame, size_t size);
void tpeg_seal_component_header(uint8_t *component_frame, size_t size);

/* Gives the first shorter form of a stream from `*step` on, and sets `*step` to its number. The
 * forms lack a frame, a component, an attribute or some bytes, and keep the lengths and CRCs
 * around the loss right. False when there are no more. To minimise, start at step 0; take a form
 * that still fails as the new stream, and otherwise add 1 to the step. */
bool tpeg_shrink(tpeg_mutator *mutator, const uint8_t *bytes, size_t size, size_t *step,
                 tpeg_mutant *mutant);

#ifdef __cplusplus
}
#endif

#endif
