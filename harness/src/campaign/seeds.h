/* The streams that mutation starts from, and the numbered inputs that come of them. */
#ifndef CAMPAIGN_SEEDS_H
#define CAMPAIGN_SEEDS_H

#include <tpeg/mutator.h>

#include "campaign/stream_list.h"
#include "campaign/target.h"

/* A zeroed set is ready for use. Once it is filled, threads may share it. */
typedef struct {
    const suite *all;
    stream_list captured;
    stream_list *by_application; /* of the suite's cases */
    size_t models;
} seed_set;

/* Takes the cases of the applications that the subject decodes, or of all if it shows none. */
void seeds_add_cases(seed_set *seeds, const fuzz_subject *subject);
void seeds_free(seed_set *seeds);

/* Replaces `out` with the input of this number. */
void seeds_make_input(const seed_set *seeds, tpeg_mutator *mutator, uint64_t seed, uint64_t number,
                      buffer *out);

#endif
