/* A length that promises more bytes than there are, in words. */
#ifndef FORM_OVERRUN_H
#define FORM_OVERRUN_H

#include <tpeg/tpeg.h>

#include "base/buffer.h"

typedef struct {
    const char *name;    /* as "lengthComp" */
    size_t offset, size; /* of the length, within the damaged component */
    int64_t promised;
    size_t remaining;
} length_overrun;

/* False unless the diagnostic is on a length in the header of a damaged component. */
bool overrun_read(const tpeg_diagnostic *diagnostic, length_overrun *found);
/* As: lengthComp of message 3 is 1,152 (bytes 89 00), but only 137 bytes remain */
void overrun_describe(const tpeg_diagnostic *diagnostic, const length_overrun *found, buffer *out);

#endif
