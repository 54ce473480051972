/* What adapter.c needs of a decoder. Put your own behind this function. */
#ifndef EXAMPLE_DECODER_H
#define EXAMPLE_DECODER_H

#include <jansson.h>
#include <stddef.h>
#include <stdint.h>

/* The frames of a stream in the JSON form, or NULL if the decoder rejects it as a whole. */
json_t *decode_stream(const uint8_t *bytes, size_t size);

#endif
