/* The mutator as a library for AFL_CUSTOM_MUTATOR_LIBRARY: mutation, the repair of what AFL++'s
 * own stages make, and trimming that keeps the CRCs. */
#include <stdlib.h>
#include <string.h>

#include <tpeg/fuzz.h>
#include <tpeg/mutator.h>

#define EXPORTED __attribute__((visibility("default")))

enum { USUAL_SIZE = 4096, TRIM_STEPS = 64, MOST_ROUNDS = 4, MUTANTS_PER_VISIT = 128 };

typedef struct {
    tpeg_mutator *mutator;
    tpeg_random random;
    tpeg_writer own;      /* the latest mutant, whose defect is meant */
    tpeg_writer repaired; /* the latest input from another stage */
    tpeg_writer trimmed;  /* the shortest form so far */
    const char *change;
    size_t step;
    int trials;
} afl_glue;

/* AFL++ may hand a buffer of ours back to us. */
static size_t keep(tpeg_writer *copy, const uint8_t *bytes, size_t size)
{
    if (bytes != copy->bytes) {
        copy->size = 0;
        tpeg_write_bytes(copy, bytes, size);
    } else {
        copy->size = size;
    }
    return copy->size;
}

EXPORTED void *afl_custom_init(void *afl, unsigned seed)
{
    (void)afl;
    afl_glue *glue = calloc(1, sizeof *glue);
    tpeg_mutator *mutator = glue ? tpeg_mutator_new(tpeg_fuzz_registry()) : NULL;
    if (!mutator)
        abort(); /* AFL++ does not check for NULL */
    *glue = (afl_glue){.mutator = mutator, .random = {seed}, .change = "none"};
    return glue;
}

EXPORTED void afl_custom_deinit(afl_glue *glue)
{
    tpeg_mutator_free(glue->mutator);
    tpeg_writer_free(&glue->own);
    tpeg_writer_free(&glue->repaired);
    tpeg_writer_free(&glue->trimmed);
    free(glue);
}

/* AFL++ would spend many thousands on one entry. A bug lies in a field that few entries have, so
 * short visits to many find it sooner. */
EXPORTED unsigned afl_custom_fuzz_count(afl_glue *glue, const uint8_t *bytes, size_t size)
{
    (void)glue, (void)bytes, (void)size;
    return MUTANTS_PER_VISIT;
}

EXPORTED size_t afl_custom_fuzz(afl_glue *glue, const uint8_t *bytes, size_t size, uint8_t **out,
                                const uint8_t *donor, size_t donor_size, size_t max_size)
{
    size_t room = size < USUAL_SIZE ? USUAL_SIZE : size + size / 8;
    tpeg_mutation request = {.max_size = room < max_size ? room : max_size,
                             .donor_size = donor_size};
    keep(&glue->own, bytes, size);
    /* Unlike libFuzzer, AFL++ starts from the queue's entry each time, so mutations are stacked. */
    for (uint64_t left = 1 + tpeg_random_below(&glue->random, MOST_ROUNDS); left > 0; left--) {
        tpeg_mutant mutant;
        request.bytes = glue->own.bytes;
        request.size = glue->own.size;
        request.seed = tpeg_random_next(&glue->random);
        request.strategy = left > 1 ? TPEG_MUTATE_TREE : TPEG_MUTATE_ANY;
        request.donor = request.seed % 16 == 0 ? donor : NULL;
        if (tpeg_mutate(glue->mutator, &request, &mutant)) {
            glue->change = mutant.change;
            keep(&glue->own, mutant.bytes, mutant.size);
        }
    }
    *out = glue->own.bytes;
    return glue->own.size;
}

EXPORTED const char *afl_custom_describe(const afl_glue *glue, size_t max_length)
{
    return strlen(glue->change) < max_length ? glue->change : "";
}

/* AFL++ 4.04c stores the repaired input, and repairs it again each time that it runs. */
EXPORTED size_t afl_custom_post_process(afl_glue *glue, uint8_t *bytes, size_t size, uint8_t **out)
{
    *out = bytes;
    if (size == 0 || (size == glue->own.size && memcmp(bytes, glue->own.bytes, size) == 0) ||
        keep(&glue->repaired, bytes, size) != size)
        return size;
    tpeg_repair_crcs(glue->mutator, glue->repaired.bytes, size);
    *out = glue->repaired.bytes;
    return size;
}

/* Puts the next shorter form in `own`, and gives the trial's number or TRIM_STEPS at the end. */
static int prepare_trial(afl_glue *glue)
{
    tpeg_mutant form;
    if (glue->trials >= TRIM_STEPS ||
        !tpeg_shrink(glue->mutator, glue->trimmed.bytes, glue->trimmed.size, &glue->step, &form))
        return TRIM_STEPS;
    keep(&glue->own, form.bytes, form.size);
    return glue->trials++;
}

EXPORTED int afl_custom_init_trim(afl_glue *glue, const uint8_t *bytes, size_t size)
{
    keep(&glue->trimmed, bytes, size);
    glue->step = 0;
    glue->trials = 0;
    return prepare_trial(glue) < TRIM_STEPS ? TRIM_STEPS : 0;
}

EXPORTED size_t afl_custom_trim(afl_glue *glue, uint8_t **out)
{
    *out = glue->own.bytes;
    return glue->own.size;
}

EXPORTED int afl_custom_post_trim(afl_glue *glue, unsigned char success)
{
    if (success)
        keep(&glue->trimmed, glue->own.bytes, glue->own.size);
    else
        glue->step++;
    return prepare_trial(glue);
}
