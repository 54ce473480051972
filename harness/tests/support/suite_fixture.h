/* The suite of the built-in models, for a group of tests. */
#ifndef TESTS_SUITE_FIXTURE_H
#define TESTS_SUITE_FIXTURE_H

#include "cases/suite.h"

static tpeg_registry *registry;
static suite *all;

static int build(void **state)
{
    (void)state;
    if (tpeg_registry_new(NULL, &registry) != TPEG_OK)
        return -1;
    all = suite_build(registry);
    return 0;
}

static int release(void **state)
{
    (void)state;
    suite_free(all);
    tpeg_registry_free(registry);
    return 0;
}

#endif
