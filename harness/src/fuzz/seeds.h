/* The streams that mutation starts from, and the numbered inputs that come of them. */
#ifndef FUZZ_SEEDS_H
#define FUZZ_SEEDS_H

#include <tpeg/mutator.h>

#include "fuzz/campaign.h"
#include "fuzz/probe.h"

typedef struct {
    buffer *items;
    size_t count, capacity;
    size_t offered; /* beyond a limit, a fair sample is kept */
} stream_list;

/* A zeroed pool is ready for use. Once it is filled, threads may share it. */
typedef struct {
    const suite *all;
    stream_list captured;
    stream_list *by_application; /* of the suite's cases */
    size_t models;
} seed_pool;

/* Calls `take` for each recording of the settings, and each file in a folder. */
typedef bool (*capture_fn)(void *context, const char *path, failure *why);
bool captures_each(const fuzz_settings *settings, capture_fn take, void *context, failure *why);

bool seeds_add_captures(seed_pool *pool, const fuzz_settings *settings, failure *why);
/* Takes the cases of the applications that the subject decodes, or of all if it shows none. */
void seeds_add_cases(seed_pool *pool, const suite *all, const control_set *controls);
void seeds_free(seed_pool *pool);

/* Replaces `out` with the input of this number. */
void seeds_make_input(const seed_pool *pool, tpeg_mutator *mutator, uint64_t seed, uint64_t number,
                      buffer *out);

#endif
