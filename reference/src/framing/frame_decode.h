/* One transport frame, already found in the stream, to a tree. */
#ifndef TPEGI_FRAME_DECODE_H
#define TPEGI_FRAME_DECODE_H

#include <tpeg/stream.h>
#include <tpeg/text.h>

#include "../codec/skim.h"

/* What lasts from frame to frame. */
typedef struct {
    const tpeg_registry *registry;
    const tpeg_model *assumed[256];
    tpeg_services *services;
    tpeg_arena arena;
    tpeg_diagnostics diagnostics;
    tpeg_writer inflated;
    tpeg_text text;
    skimmer skimmer;
} frame_decoder;

/* The bytes of a unit: a gap, then a frame. Either may be empty. */
typedef struct {
    const uint8_t *bytes;
    size_t gap, size;
    bool at_end; /* of the input */
} unit_extent;

/* The tree and the diagnostics are valid until the next call. */
tpeg_status tpeg__decode_unit(frame_decoder *decoder, unit_extent extent, tpeg_node **frame);

/* Whether the last two bytes are the CRC of those before them. */
bool tpeg__ends_in_crc(tpeg_reader data);

#endif
