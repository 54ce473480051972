/* mutant_census CORPUS prints, for each strategy, the share of mutants that pass every CRC.
 * The status is 1 if under 90% of those that are meant to be valid do. */
#include <stdio.h>

#include <tpeg/mutator.h>

#include "base/memory.h"
#include "cli/cli.h"
#include "elements.h"

enum { CHAINS = 40, CHAIN_LENGTH = 5, MAX_SIZE = 4096, TARGET_PERCENT = 90 };

typedef struct {
    const tpeg_registry *registry;
    tpeg_mutator *mutator;
    tpeg_strategy strategy;
    tpeg_random random;
    size_t mutants, crcs_hold, undamaged;
} census;

static void inspect(const tpeg_registry *registry, const seed *input, bool *crcs_hold,
                    bool *damaged)
{
    reach reached = reach_new(registry);
    reach_add(&reached, input);
    const bool *codes = reached.codes;
    *crcs_hold = !codes[TPEG_D_HEADER_CRC] && !codes[TPEG_D_DIRECTORY_CRC] &&
                 !codes[TPEG_D_COMPONENT_HEADER_CRC] && !codes[TPEG_D_DATA_CRC];
    *damaged = false;
    for (tpeg_code code = 0; code < TPEG_D_CODES; code++)
        *damaged |= codes[code] && tpeg_describe_code(code)->severity == TPEG_DAMAGE;
    reach_free(&reached);
}

/* Only changes to the tree are meant to stay valid, so only they are made in chains. */
static void mutate_seed(void *context, const char *id, const seed *input)
{
    census *counts = context;
    bool crcs_hold = false, damaged = false;
    size_t length = counts->strategy == TPEG_MUTATE_TREE ? CHAIN_LENGTH : 1;
    tpeg_writer stream = {0};
    (void)id;
    inspect(counts->registry, input, &crcs_hold, &damaged);
    for (size_t i = 0, count = input->name || damaged ? 0 : CHAINS * CHAIN_LENGTH; i < count; i++) {
        tpeg_mutation request = {.bytes = i % length ? stream.bytes : input->bytes,
                                 .size = i % length ? stream.size : input->size,
                                 .max_size = MAX_SIZE,
                                 .seed = tpeg_random_next(&counts->random),
                                 .strategy = counts->strategy};
        tpeg_mutant mutant;
        if (!tpeg_mutate(counts->mutator, &request, &mutant))
            continue;
        stream.size = 0;
        tpeg_write_bytes(&stream, mutant.bytes, mutant.size);
        inspect(counts->registry, &(seed){.bytes = stream.bytes, .size = stream.size}, &crcs_hold,
                &damaged);
        counts->mutants++;
        counts->crcs_hold += crcs_hold;
        counts->undamaged += !damaged;
    }
    tpeg_writer_free(&stream);
}

int main(int argc, char **argv)
{
    static const char *const names[] = {[TPEG_MUTATE_TREE] = "Tree, meant to be valid",
                                        [TPEG_MUTATE_DEFECT] = "One defect",
                                        [TPEG_MUTATE_BYTES] = "Raw bytes"};
    tpeg_registry *registry = NULL;
    if (argc != 2)
        return cli_error("usage: mutant_census CORPUS");
    if (tpeg_registry_new(NULL, &registry) != TPEG_OK)
        out_of_memory();
    tpeg_mutator *mutator = must(tpeg_mutator_new(registry));
    bool met = true;
    puts("| Strategy | Mutants | Pass every CRC | Decode with no damage |\n|---|--:|--:|--:|");
    for (tpeg_strategy each = TPEG_MUTATE_TREE; each <= TPEG_MUTATE_BYTES; each++) {
        census counts = {.registry = registry, .mutator = mutator, .strategy = each};
        seeds_each(argv[1], mutate_seed, &counts);
        double percent = counts.mutants ? 100.0 / (double)counts.mutants : 0;
        printf("| %s | %zu | %.1f%% | %.1f%% |\n", names[each], counts.mutants,
               (double)counts.crcs_hold * percent, (double)counts.undamaged * percent);
        met &= each != TPEG_MUTATE_TREE || (double)counts.crcs_hold * percent >= TARGET_PERCENT;
    }
    tpeg_mutator_free(mutator);
    tpeg_registry_free(registry);
    return met ? STATUS_OK : STATUS_FAULT;
}
