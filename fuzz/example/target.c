/* All that a decoder needs to be fuzzed. */
#include <tpeg/fuzz.h>

#include "decoder.h"

void tpeg_fuzz_target(const uint8_t *bytes, size_t size)
{
    decode_stream(bytes, size);
}
