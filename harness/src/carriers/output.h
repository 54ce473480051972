/* A stream put into the form that a decoder takes: what --feed and --output name. */
#ifndef CARRIERS_OUTPUT_H
#define CARRIERS_OUTPUT_H

#include "carriers/input.h"

#include <tpeg/tpeg.h>

/* How much of a stream is sent, from all of it down. */
typedef enum {
    PART_STREAM,
    PART_SERVICE_FRAME,
    PART_COMPONENT_FRAME,
    PART_MESSAGES,
    PART_VALUE
} output_part;

/* A zeroed one leaves a stream as it is. */
typedef struct {
    input_form encodings[INPUT_MAX_LAYERS]; /* gzip, hex and base64, outermost first */
    size_t encoding_count;
    unsigned packet_address; /* 0 without DAB packets */
    bool in_groups, is_compressed;
    output_part part;
    const tpeg_registry *registry;
    const tpeg_model *application; /* PART_MESSAGES */
    const tpeg_type *type;         /* PART_VALUE */
} output_form;

/* Layers from the outside in, such as "dab-groups,zlib" or "base64,lrc.TMCLocationReference". */
bool output_parse(const char *text, const tpeg_registry *registry, output_form *form, failure *why);
bool output_is_plain(const output_form *form);

/* Each of these appends as much as the form can hold. It returns NULL if that is all, and otherwise
 * what the form cannot carry, as "several frames". Damage within what is sent stays as it is. */

/* A stream in the form. Of several values it takes the one that holds `path`, or for NULL the
 * first. */
const char *output_write(const output_form *form, tpeg_reader stream, const char *path,
                         buffer *out);
/* Only the part of a stream that is sent, with no compression and nothing around it. */
const char *output_cut(const output_form *form, tpeg_reader stream, const char *path, buffer *out);
/* Only the layers around that part. */
const char *output_wrap(const output_form *form, tpeg_reader part, buffer *out);

static inline tpeg_reader reader_of_buffer(const buffer *bytes)
{
    return tpeg_reader_of((const uint8_t *)buffer_text(bytes), bytes->size);
}

#endif
