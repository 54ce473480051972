/* The options that name a subject. */
#ifndef OPTIONS_SUBJECT_H
#define OPTIONS_SUBJECT_H

#include "cli/cli.h"
#include "subject/options.h"

/* For the option table of a command, which must also have FEED_OPTIONS and set `takes_program`. */
/* clang-format off */
#define SUBJECT_OPTIONS                                                                            \
    {.name = "exec", .value = "COMMAND",                                                           \
     .help = "Test a shell command, run once for each input. {} stands for a file that holds "     \
             "the stream; without it the stream is standard input"},                               \
    {.name = "error-pattern", .value = "REGEX",                                                    \
     .help = "With --exec: output that matches this POSIX extended expression is a complaint "     \
             "about the input"},                                                                   \
    {.name = "connect", .value = "HOST:PORT", .help = "Test an adapter that listens on TCP"},      \
    {.name = "timeout", .value = "SECONDS",                                                        \
     .help = "The time for one input, after which the subject has hung (default 10)"},                \
    {.name = "jobs", .value = "N", .letter = 'j',                                                  \
     .help = "Run this many instances of the subject at once (default: one for each core)"}
/* clang-format on */

/* False means that an error was printed. The options borrow from `args`; free them either way. */
bool subject_options_read(const cli_args *args, subject_options *options);
void subject_options_free(subject_options *options);

#endif
