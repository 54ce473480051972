/* The inside of a suite, for the code that fills it. */
#ifndef CASES_STORE_H
#define CASES_STORE_H

#include "base/arena.h"
#include "base/region.h"
#include "cases/contrast.h"
#include "cases/expectation.h"

struct suite {
    const tpeg_registry *registry;
    catalogue *rules;
    memory_region region;
    tpeg_allocator allocator;
    memory_arena arena; /* holds the cases and all that they point to */
    json_t *index_by_id;
    const test_case **cases;
    size_t count, capacity;
    size_t for_adapters;
    contrast_index contrasts;
    /* Both are NULL for plain streams. */
    const struct subject_feed *feed;
    struct case_content *contents; /* by the index of the case */
};

/* Copies a case into the suite. Its strings and bytes must already be in the arena. */
const test_case *suite_add(suite *all, const test_case *test, const expectation *expect);
/* A requirement that the code names, so that its absence is a bug. */
const requirement *suite_requirement(const suite *all, const char *id);

/* Ends the program over a mistake in the code that makes cases. */
_Noreturn void suite_bug(const char *id, const char *what);

#endif
