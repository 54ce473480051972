/* Collects what a writer puts on a stream. */
#ifndef REPORTS_CAPTURE_H
#define REPORTS_CAPTURE_H

#include <stdio.h>

#include "base/memory.h"

typedef struct {
    FILE *stream;
    char *text; /* after capture_end; the caller frees it */
    size_t size;
} captured_text;

static inline FILE *capture_begin(captured_text *capture)
{
    capture->stream = must(open_memstream(&capture->text, &capture->size));
    return capture->stream;
}

static inline char *capture_end(captured_text *capture)
{
    if (ferror(capture->stream) || fclose(capture->stream) != 0)
        out_of_memory();
    return must(capture->text);
}

#endif
