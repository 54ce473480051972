/* The models of a fuzzer. Its command line belongs to the engine, so the environment names them. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <tpeg/fuzz.h>

#include "whole_file.h"

static _Noreturn void give_up(const char *path, const char *cause)
{
    fprintf(stderr, "TPEG_FUZZ_MODELS: %s: %s\n", path, cause);
    _Exit(2); /* libFuzzer takes exit() for a finding */
}

static void load(tpeg_registry *registry, const char *path)
{
    tpeg_writer text = {0};
    tpeg_error error;
    if (!tpegm_read_file(path, TPEG_MAX_MODEL_SIZE, &text))
        give_up(path, strerror(errno));
    if (tpeg_registry_load(registry, path, (const char *)text.bytes, text.size, NULL, NULL, NULL,
                           &error) != TPEG_OK) {
        char cause[sizeof error.message + 32];
        snprintf(cause, sizeof cause, "line %u: %s", error.line, error.message);
        give_up(path, cause);
    }
    tpeg_writer_free(&text);
}

const tpeg_registry *tpeg_fuzz_registry(void)
{
    static tpeg_registry *registry;
    if (registry)
        return registry;
    const char *listed = getenv("TPEG_FUZZ_MODELS");
    char *paths = strdup(listed ? listed : ""), *rest = NULL;
    if (!paths || tpeg_registry_new(NULL, &registry) != TPEG_OK)
        give_up("the built-in models", strerror(ENOMEM));
    for (char *path = strtok_r(paths, ":", &rest); path; path = strtok_r(NULL, ":", &rest))
        load(registry, path);
    free(paths);
    return registry;
}
