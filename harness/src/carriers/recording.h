/* From the options --input, --app, --as and --character-table to decoded trees: what the commands
 * that read recordings share. */
#ifndef CARRIERS_RECORDING_H
#define CARRIERS_RECORDING_H

#include "carriers/input.h"
#include "cli/cli.h"

#include <tpeg/tpeg.h>

enum { RECORDING_MAX_BARE = 1024 * 1024 }; /* bytes of input for --as */

/* Rows for a command's table of options. */
#define RECORDING_INPUT_OPTION                                                                     \
    {                                                                                              \
        .name = "input", .value = "FORM",                                                          \
        .help = "The form of the input, where its content misleads: raw, gzip, http, hex, "        \
                "base64, dab-groups or dab-packets[:ADDRESS]. Join layers with commas, "           \
                "outermost first"                                                                  \
    }
#define RECORDING_OPTIONS                                                                          \
    RECORDING_INPUT_OPTION,                                                                        \
        {.name = "app",                                                                            \
         .value = "SCID=NAME",                                                                     \
         .help = "Read this service component as this application, whatever the SNI says",         \
         .repeats = true},                                                                         \
        {.name = "as",                                                                             \
         .value = "NAME",                                                                          \
         .help = "The input has no frames: it is messages of an application (pki), or one value "  \
                 "of a type (IntUnLoMB, pki.Logo)"},                                               \
    {                                                                                              \
        .name = "character-table", .value = "N",                                                   \
        .help = "The character table of strings under --as (default 1; 125 is UTF-8)"              \
    }

typedef struct {
    const tpeg_registry *registry;
    input_forms forms;
    const tpeg_model *assumed[256]; /* by SCID */
    const tpeg_model *as_application;
    const tpeg_type *as_type;
    uint8_t character_table;
    const volatile sig_atomic_t *stop; /* as in input_sink; for the command to set */
} recording_options;

/* Reads --input alone, or all of RECORDING_OPTIONS. False means that an error was printed. */
bool recording_read_forms(const cli_args *args, input_forms *forms);
bool recording_read_options(const cli_args *args, recording_options *options);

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
    failure why;       /* unless the result is CLI_OK: the cause, with the file's name */
} recording_result;

/* Decodes one file, or `-`, and delivers all that it can. Nothing is printed but notices of what
 * was skipped. Diagnostics do not affect the result, which is
 *   CLI_OK;
 *   CLI_FAULT for a flaw in the file's form, for a stream with no frame (`why` says what it looks
 *     like), and for a bare value that is malformed or followed by more bytes;
 *   CLI_ERROR if the file cannot be read, a limit is passed or a callback stops the reading. */
int recording_decode(const recording_options *options, const char *path, const recording_sink *sink,
                     recording_result *result);

#endif
