/* From a recording, in any carrier, to decoded trees. */
#ifndef CARRIERS_RECORDING_H
#define CARRIERS_RECORDING_H

#include "carriers/input.h"

#include <tpeg/tpeg.h>

enum { RECORDING_MAX_BARE = 1024 * 1024 }; /* bytes of input for --as */

typedef struct {
    const tpeg_registry *registry;
    input_forms forms;
    const tpeg_model *assumed[256]; /* by SCID */
    const tpeg_model *as_application;
    const tpeg_type *as_type;
    uint8_t character_table;
    const volatile sig_atomic_t *stop; /* as in input_sink; for the command to set */
} recording_options;

/* The input under --as. All of it is valid only during the callback. */
typedef struct {
    tpeg_node *node; /* the value, or for an application a component frame with the messages */
    const uint8_t *bytes;
    size_t size; /* the bytes that the node covers */
    const tpeg_diagnostics *diagnostics;
} recording_bare;

/* A callback returns TPEG_OK to go on. */
typedef struct {
    tpeg_unit_fn unit;
    tpeg_status (*bare)(void *context, const recording_bare *bare);
    void *context;
    bool wants_digest;
    void (*prepare)(void *context, tpeg_decoder *decoder); /* before the first unit, or NULL */
} recording_sink;

typedef struct {
    input_summary input;
    uint64_t frames;   /* units that hold a transport frame */
    bool has_no_frame; /* it was read to its end, and that is its only fault */
    failure why;       /* unless the result is STATUS_OK: the cause, with the file's name */
} recording_result;

/* Decodes one file, or `-`, and delivers all that it can. Nothing is printed but notices of what
 * was skipped. Diagnostics do not affect the result, which is
 *   STATUS_OK;
 *   STATUS_FAULT for a flaw in the file's form, for a stream with no frame (`why` says what it
 * looks like), and for a bare value that is malformed or followed by more bytes; STATUS_ERROR if
 * the file cannot be read, a limit is passed or a callback stops the reading. */
int recording_decode(const recording_options *options, const char *path, const recording_sink *sink,
                     recording_result *result);

#endif
