#include "whole_file.h"

#include <errno.h>
#include <stdio.h>

bool tpegm_read_file(const char *path, size_t limit, tpeg_writer *out)
{
    FILE *file = fopen(path, "rb");
    if (!file)
        return false;
    uint8_t chunk[4096];
    for (size_t size = 1; size > 0 && out->size <= limit && out->status == TPEG_OK;) {
        size = fread(chunk, 1, sizeof chunk, file);
        tpeg_write_bytes(out, chunk, size);
    }
    int cause = ferror(file) ? errno : out->size > limit ? EFBIG : out->status ? ENOMEM : 0;
    fclose(file);
    errno = cause;
    return cause == 0;
}
