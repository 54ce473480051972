/* The options of the commands that run the suite. */
#ifndef OPTIONS_RUN_H
#define OPTIONS_RUN_H

#include "commands/options/profile.h"
#include "commands/options/selection.h"
#include "commands/options/subject.h"
#include "run/settings.h"

#define RUN_USAGE                                                                                  \
    "[OPTIONS] --exec 'COMMAND {}'\n"                                                              \
    "[OPTIONS] -- ADAPTER [ARGUMENT...]\n"                                                         \
    "[OPTIONS] --connect HOST:PORT"

/* For the option table of a command that runs the suite, which must also have --out. */
/* clang-format off */
#define RUN_OPTIONS                                                                                \
    SUBJECT_OPTIONS,                                                                               \
    SELECTION_OPTIONS,                                                                             \
    {.name = "strict", .help = "Count a recommendation that is not followed as a failure"},        \
    PROFILE_OPTIONS,                                                                               \
    {.name = "require", .value = "APPLICATIONS", .repeats = true,                                  \
     .help = "A short profile: claim these applications, as pki,sni"},                             \
    {.name = "baseline", .value = "FILE", .help = "Accept the known failures that FILE lists"},    \
    {.name = "name", .value = "NAME", .help = "The subject's name in the report"},                 \
    {.name = "subject-version", .value = "VERSION", .help = "The subject's version in the report"},\
    {.name = "verbose", .letter = 'v', .help = "Print every clause and every finding"}
/* clang-format on */

/* False means that an error was printed. Free the settings either way. */
bool run_options_read(const cli_args *args, bool fail_fast, run_settings *settings);
void run_options_free(run_settings *settings);

#endif
