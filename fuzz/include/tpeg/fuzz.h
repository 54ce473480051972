/* The one function that makes a decoder a fuzz target. tpeg_add_fuzzer, in CMake, builds it for
 * libFuzzer or AFL++ with the mutator of mutator.h. */
#ifndef TPEG_FUZZ_H
#define TPEG_FUZZ_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* You define this. It decodes one whole stream, and keeps no state for the next. */
void tpeg_fuzz_target(const uint8_t *bytes, size_t size);

/* The built-in models, and those of the files that TPEG_FUZZ_MODELS lists with colons between
 * them. If one cannot be loaded, this prints the cause and ends the program with status 2. */
const struct tpeg_registry *tpeg_fuzz_registry(void);

#ifdef __cplusplus
}
#endif

#endif
