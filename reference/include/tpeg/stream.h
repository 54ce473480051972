/* The framing of 18234-2 clause 7: a push decoder from chunks of any size to transport frames.
 * Chunking never changes the result, memory is bounded, and every input byte is in one unit. */
#ifndef TPEG_STREAM_H
#define TPEG_STREAM_H

#include "codec.h"

#ifdef __cplusplus
extern "C" {
#endif

enum {
    TPEG_FRAME_HEADER = 7,     /* sync word, length, CRC and frame type */
    TPEG_SERVICE_HEADER = 4,   /* SID and encryption indicator */
    TPEG_COMPONENT_HEADER = 5, /* SCID, length and CRC */
    TPEG_DIRECTORY_FRAME = 0,
    TPEG_SERVICE_FRAME = 1,
    TPEG_ZLIB = 107 /* the encryption indicator of a compressed multiplex */
};

/* The fields of a transport frame. Each may be absent. */
typedef enum {
    TPEG_F_GAP, /* bytes: padding or garbage before it. Alone, where no frame follows */
    TPEG_F_FRAME_TYPE,
    TPEG_F_SERVICES, /* the list of a stream directory */
    TPEG_F_SID,
    TPEG_F_ENCRYPTION,
    TPEG_F_MULTIPLEX,  /* its children are component frames */
    TPEG_F_DATA,       /* bytes: an encrypted multiplex, or a frame of an unknown type */
    TPEG_F_DAMAGED,    /* bytes: the rest of a service frame that could not be decoded */
    TPEG_F_COMPRESSED, /* bytes: the zlib stream that the multiplex came from */
    TPEG_F_MISSING,    /* how many bytes its length promised that did not come */
    TPEG_FRAME_FIELDS
} tpeg_frame_field;

extern const tpeg_field tpeg_frame; /* the root of a unit */
extern const tpeg_field tpeg_frame_fields[TPEG_FRAME_FIELDS];
/* A component frame is of the field application->frame->value. One that is encrypted or has no
 * known application is of this field, with `scid` and `data`; a damaged one is also raw. */
extern const tpeg_field tpeg_opaque_frame;

/* The header CRCs of 7.3.3 and 7.5.3. `size` counts the header and the data that is at hand. */
uint16_t tpeg_frame_header_crc(const uint8_t *frame, size_t size);
uint16_t tpeg_component_header_crc(const uint8_t *component_frame, size_t size);

/* What the last GST1 of each service said. Past TPEG_MAX_SERVICES the oldest is forgotten. */
typedef struct tpeg_services tpeg_services;

typedef struct {
    bool listed;
    uint8_t encryption;
    uint16_t aid;
} tpeg_route;

tpeg_services *tpeg_services_new(const tpeg_allocator *allocator);
void tpeg_services_free(tpeg_services *services);
/* Takes in the GST1 of an SNI component frame. Any other frame changes nothing. */
tpeg_status tpeg_services_learn(tpeg_services *services, uint32_t sid,
                                const tpeg_node *component_frame);
tpeg_route tpeg_services_route(const tpeg_services *services, uint32_t sid, uint8_t scid);
uint8_t tpeg_services_character_table(const tpeg_services *services, uint32_t sid);

/* One transport frame with the gap before it. All of it is valid only during the callback. */
typedef struct {
    tpeg_node *frame;
    uint64_t offset; /* of its first byte in the stream, which may belong to the gap */
    const uint8_t *bytes;
    size_t size;
    const tpeg_diagnostics *diagnostics;
    const tpeg_services *services; /* as they stand after this frame */
    const uint8_t *content; /* what offsets in a component frame count from: `bytes`, or inflated */
    size_t inflated_size;   /* how many bytes were inflated for it, even in vain */
} tpeg_unit;

/* The place in the stream of a node's or a diagnostic's offset. Within a compressed multiplex
 * those count inflated bytes, so this gives the start of the compressed data instead. */
uint64_t tpeg_unit_offset(const tpeg_unit *unit, const tpeg_node *node, uint32_t offset);

/* Anything but TPEG_OK ends decoding, and is what the push returns. */
typedef tpeg_status (*tpeg_unit_fn)(void *context, const tpeg_unit *unit);

typedef struct tpeg_decoder tpeg_decoder;

/* NULL when memory runs out. The registry must outlive the decoder. */
tpeg_decoder *tpeg_decoder_new(const tpeg_allocator *allocator, const tpeg_registry *registry,
                               tpeg_unit_fn deliver, void *context);
/* Decodes this SCID as this application in every service, whatever the SNI says of its AID. */
void tpeg_decoder_assume(tpeg_decoder *decoder, uint8_t scid, const tpeg_model *application);
/* For a caller that needs the diagnostics of a role, but not its values. A message's components in
 * this role are read and checked as ever, but one that is flawless may come as a raw node, which
 * is much quicker. tpeg_decode gives its tree. TPEG_INVALID if it is no role for components. */
tpeg_status tpeg_decoder_skim(tpeg_decoder *decoder, const tpeg_field *role);
/* After a failure, every later push and finish returns the same status until a reset. */
tpeg_status tpeg_decoder_push(tpeg_decoder *decoder, const uint8_t *bytes, size_t size);
/* Marks the end of the input, or a break between whole frames, and delivers what is left. */
tpeg_status tpeg_decoder_finish(tpeg_decoder *decoder);
/* Starts a new stream. Assumptions, skimmed roles and allocated memory are kept. */
void tpeg_decoder_reset(tpeg_decoder *decoder);
void tpeg_decoder_free(tpeg_decoder *decoder);

/* Decodes a whole stream into trees that live in `arena`: `*frames` is the first, and `next`
 * leads on. `*frames` is NULL for empty input. */
tpeg_status tpeg_decode_stream(tpeg_arena *arena, const tpeg_registry *registry,
                               const uint8_t *bytes, size_t size, tpeg_node **frames);

/* Building. Each returns NULL when memory runs out, or when given NULL. */
tpeg_node *tpeg_service_frame_new(tpeg_arena *arena, uint32_t sid);
/* Adds an empty component frame; a prioritised one gets priority 0. */
tpeg_node *tpeg_add_component_frame(tpeg_arena *arena, tpeg_node *frame,
                                    const tpeg_model *application, uint8_t scid);
/* Adds a line to the GST1 of an SNI component frame, and the GST1 itself if there is none. */
tpeg_node *tpeg_add_route(tpeg_arena *arena, tpeg_node *sni_frame, uint8_t scid, uint16_t aid);

#ifdef __cplusplus
}
#endif

#endif
