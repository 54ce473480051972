/* A main for builds with no engine: it runs the target on files, and on the files of folders. */
#include <errno.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <tpeg/fuzz.h>

#include "whole_file.h"

enum { MAX_INPUT = 64 * 1024 * 1024, OPEN_FOLDERS = 16 };

static size_t replayed;

static int replay(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)place;
    if (kind == FTW_D)
        return 0;
    tpeg_writer input = {0};
    fprintf(stderr, "%s\n", path);
    bool read = tpegm_read_file(path, MAX_INPUT, &input);
    /* With no spare capacity, a sanitizer sees a read past the end. */
    uint8_t *exact = read ? malloc(input.size ? input.size : 1) : NULL;
    if (exact && input.size > 0)
        memcpy(exact, input.bytes, input.size);
    if (exact)
        tpeg_fuzz_target(exact, input.size);
    int result = exact ? 0 : -1;
    free(exact);
    tpeg_writer_free(&input);
    replayed++;
    return result;
}

int main(int argc, char **argv)
{
    for (int i = 1; i < argc; i++) {
        if (nftw(argv[i], replay, OPEN_FOLDERS, 0) != 0) {
            fprintf(stderr, "%s: cannot replay %s: %s\n", argv[0], argv[i], strerror(errno));
            return 2;
        }
    }
    if (replayed == 0) {
        fprintf(stderr,
                "%s: no input. This build has no engine, and only replays files and folders. To "
                "fuzz, build with clang or afl-clang-fast.\n",
                argv[0]);
        return 2;
    }
    printf("%zu inputs replayed\n", replayed);
    return 0;
}
