/* The streams that mutation starts from, and the numbered inputs that come of them. */
#ifndef FUZZ_SEEDS_H
#define FUZZ_SEEDS_H

#include <tpeg/mutator.h>

#include "fuzz/probe.h"
#include "fuzz/stream_list.h"

/* A zeroed pool is ready for use. Once it is filled, threads may share it. */
typedef struct {
    const suite *all;
    stream_list captured;
    stream_list *by_application; /* of the suite's cases */
    size_t models;
} seed_pool;

/* Takes the cases of the applications that the subject decodes, or of all if it shows none. */
void seeds_add_cases(seed_pool *pool, const suite *all, const control_set *controls);
void seeds_free(seed_pool *pool);

/* Replaces `out` with the input of this number. */
void seeds_make_input(const seed_pool *pool, tpeg_mutator *mutator, uint64_t seed, uint64_t number,
                      buffer *out);

#endif
