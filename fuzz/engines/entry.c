/* The entry point that libFuzzer, the driver of AFL++ and replay.c all call. */
#include <tpeg/fuzz.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    tpeg_fuzz_target(bytes, size);
    return 0;
}
