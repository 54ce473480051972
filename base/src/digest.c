#include "base/digest.h"

#include "base/file.h"
#include "base/memory.h"

#include <nettle/base16.h>
#include <nettle/sha2.h>
#include <unistd.h>

struct digest {
    struct sha256_ctx sha;
};

digest *digest_new(void)
{
    digest *state = xcalloc(1, sizeof *state);
    sha256_init(&state->sha);
    return state;
}

void digest_add(digest *state, const void *bytes, size_t size)
{
    if (size > 0)
        sha256_update(&state->sha, size, bytes);
}

void digest_finish(digest *state, char hex[DIGEST_TEXT])
{
    uint8_t sum[SHA256_DIGEST_SIZE];
    sha256_digest(&state->sha, sizeof sum, sum);
    base16_encode_update(hex, sizeof sum, sum);
    hex[DIGEST_TEXT - 1] = '\0';
    free(state);
}

void digest_bytes(const void *bytes, size_t size, char hex[DIGEST_TEXT])
{
    digest *state = digest_new();
    digest_add(state, bytes, size);
    digest_finish(state, hex);
}

bool digest_file(const char *path, char hex[DIGEST_TEXT], failure *why)
{
    int descriptor = file_open(path, why);
    if (descriptor < 0)
        return false;
    digest *state = digest_new();
    char chunk[FILE_CHUNK];
    ssize_t got;
    while ((got = file_read_some(descriptor, path, chunk, sizeof chunk, why)) > 0)
        digest_add(state, chunk, (size_t)got);
    close(descriptor);
    digest_finish(state, hex);
    return got == 0;
}
