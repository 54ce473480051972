/* The mutator as libFuzzer's custom mutator and crossover. */
#include <string.h>

#include <tpeg/fuzz.h>
#include <tpeg/mutator.h>

/* Weak, as ClusterFuzzLite may link another engine. */
size_t LLVMFuzzerMutate(uint8_t *bytes, size_t size, size_t max_size) __attribute__((weak));

/* The size of the mutant that it wrote to `out`, or 0. */
static size_t mutate(const tpeg_mutation *request, uint8_t *out)
{
    static tpeg_mutator *mutator;
    tpeg_mutant mutant;
    if (!mutator)
        mutator = tpeg_mutator_new(tpeg_fuzz_registry());
    if (!mutator || !tpeg_mutate(mutator, request, &mutant))
        return 0;
    memcpy(out, mutant.bytes, mutant.size);
    return mutant.size;
}

size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t max_size, unsigned seed)
{
    tpeg_mutation request = {.bytes = bytes,
                             .size = size,
                             .max_size = max_size,
                             .seed = seed,
                             .scramble = LLVMFuzzerMutate};
    size_t mutated = mutate(&request, bytes);
    return mutated > 0 || !LLVMFuzzerMutate ? mutated : LLVMFuzzerMutate(bytes, size, max_size);
}

/* libFuzzer calls this as often as the mutator, and tries again after a 0. Crossing that often
 * would make the inputs ever longer. */
size_t LLVMFuzzerCustomCrossOver(const uint8_t *bytes, size_t size, const uint8_t *donor,
                                 size_t donor_size, uint8_t *out, size_t max_size, unsigned seed)
{
    tpeg_mutation request = {.bytes = bytes,
                             .size = size,
                             .max_size = max_size,
                             .seed = seed,
                             .strategy = TPEG_MUTATE_TREE,
                             .donor = donor,
                             .donor_size = donor_size};
    return seed % 16 == 0 ? mutate(&request, out) : 0;
}
