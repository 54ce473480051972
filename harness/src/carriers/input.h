/* A recording as people have it, turned into the bytes of its stream as they arrive.
 * Forms may be layered, as in gzip of hex. Memory is bounded whatever the input. */
#ifndef CARRIERS_INPUT_H
#define CARRIERS_INPUT_H

#include "base/buffer.h"
#include "base/failure.h"

#include <signal.h>
#include <stdint.h>

enum { INPUT_MAX_LAYERS = 8, INPUT_HEAD = 4096 };

typedef enum {
    INPUT_RAW,
    INPUT_GZIP,
    INPUT_HTTP,
    INPUT_HEX,
    INPUT_BASE64,
    INPUT_DAB_GROUPS,
    INPUT_DAB_PACKETS,
    INPUT_SERVICE_FRAME,
    INPUT_COMPONENT_FRAME,
    INPUT_ZLIB, /* the same as raw, since frames say themselves that they are compressed */
    INPUT_FORMS
} input_form;

/* The outer layers that the user named. What lies within them is recognised by its content, as
 * is everything when this is zeroed. */
typedef struct {
    input_form layers[INPUT_MAX_LAYERS];
    size_t count;
    unsigned packet_address; /* 0 for the first that carries TPEG */
    bool is_bare; /* no frame will confirm a guess, so what hex or base64 spells out is final */
} input_forms;

/* The value of --input, such as "hex", "gzip,raw" or "dab-packets:3". */
bool input_parse_forms(const char *text, input_forms *forms, failure *why);

typedef struct {
    /* Takes more of the stream. False stops the reading. */
    bool (*bytes)(void *context, const uint8_t *bytes, size_t size);
    /* Told of all that is skipped or lost, up to a limit. NULL sends it to standard error. */
    void (*notice)(void *context, const char *text);
    void *context;
    bool wants_digest;
    const volatile sig_atomic_t *stop; /* once it is set, no more is read; may be NULL */
} input_sink;

typedef struct {
    char form[160]; /* the layers, outermost first: "gzip, hex dump" */
    uint64_t file_size, stream_size;
    char sha256[65];          /* of the file, if the sink asked for it */
    uint8_t head[INPUT_HEAD]; /* the start of the stream */
} input_summary;

/* Reads a file, or standard input for `-`. Standard output is flushed before each wait for more.
 * What precedes a flaw is delivered. On a failure, `why` names the file, the cause and any line;
 * its message is empty if the sink stopped the reading. `forms` and `summary` may be NULL. */
bool input_read(const char *path, const input_forms *forms, const input_sink *sink,
                input_summary *summary, failure *why);

/* Appends the whole stream to `out`. More than `limit` bytes are refused. */
bool input_read_all(const char *path, const input_forms *forms, size_t limit, buffer *out,
                    input_summary *summary, failure *why);

/* Appends a sentence for input that holds no frame: "no TPEG frame: it looks like ...". */
void input_describe(const input_summary *summary, buffer *out);

#endif
