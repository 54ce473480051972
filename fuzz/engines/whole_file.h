/* Reading a file where the command's own base library is not at hand. */
#ifndef TPEGM_WHOLE_FILE_H
#define TPEGM_WHOLE_FILE_H

#include <tpeg/tpeg.h>

/* Appends a file of at most `limit` bytes. False, with errno set, on failure. */
bool tpegm_read_file(const char *path, size_t limit, tpeg_writer *out);

#endif
