/* The options that say how to read a recording. */
#ifndef OPTIONS_RECORDING_H
#define OPTIONS_RECORDING_H

#include "carriers/recording.h"
#include "cli/cli.h"

/* Rows for a command's table of options. */
#define RECORDING_INPUT_OPTION                                                                     \
    {                                                                                              \
        .name = "input", .value = "FORM",                                                          \
        .help = "The form of the input, where its content misleads: raw, gzip, http, hex, "        \
                "base64, dab-groups, dab-packets[:ADDRESS], service-frame or component-frame. "    \
                "Join layers with commas, outermost first"                                         \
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

/* Reads --input alone, --app alone, or all of RECORDING_OPTIONS. False means that an error was
 * printed. */
bool recording_read_forms(const cli_args *args, input_forms *forms);
bool recording_read_assumptions(const cli_args *args, recording_options *options);
bool recording_read_options(const cli_args *args, recording_options *options);

#endif
