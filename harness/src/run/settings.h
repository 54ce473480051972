/* What the command line asks of a run. */
#ifndef RUN_SETTINGS_H
#define RUN_SETTINGS_H

#include "cases/selection.h"
#include "subject/options.h"

#define RUN_USAGE                                                                                  \
    "[OPTIONS] --exec 'COMMAND {}'\n"                                                              \
    "[OPTIONS] -- ADAPTER [ARGUMENT...]\n"                                                         \
    "[OPTIONS] --connect HOST:PORT"

/* For the option table of a command that runs the suite, which must also have --out. */
/* clang-format off */
#define RUN_OPTIONS                                                                                \
    SUBJECT_OPTIONS,                                                                               \
    SELECTION_OPTIONS,                                                                             \
    {.name = "strict", .help = "Count a miss of a recommendation as a failure"},                   \
    {.name = "require", .value = "APPLICATIONS", .repeats = true,                                  \
     .help = "Fail the unsupported cases of these applications, as pki,sni"},                      \
    {.name = "jobs", .value = "N", .letter = 'j',                                                  \
     .help = "Run this many instances of the subject at once (default: one for each core)"},       \
    {.name = "baseline", .value = "FILE", .help = "Accept the known failures that FILE lists"},    \
    {.name = "name", .value = "NAME", .help = "The subject's name in the report"},                 \
    {.name = "subject-version", .value = "VERSION", .help = "The subject's version in the report"},\
    {.name = "verbose", .letter = 'v', .help = "Print every clause and every finding"}
/* clang-format on */

typedef struct {
    const cli_args *args;
    const tpeg_registry *registry;
    subject_options subject;
    case_filter filter;
    const char *out, *baseline;
    const char **required; /* names of applications */
    size_t required_count, required_capacity;
    uint64_t jobs;
    bool strict;

    /* Not among RUN_OPTIONS: for the command to set. */
    uint64_t shard, shards;
    bool fail_fast, update_baseline;
} run_settings;

/* False means that an error was printed. Free the settings either way. */
bool settings_read(const cli_args *args, run_settings *settings);
void settings_free(run_settings *settings);
/* --jobs alone, or the number of cores. False means that an error was printed. */
bool settings_read_jobs(const cli_args *args, uint64_t *jobs);

bool settings_require(const run_settings *settings, const tpeg_model *application);

/* The shell command that repeats the run, or with a case id, that case alone without touching
 * the report. The caller frees it. */
char *settings_command(const run_settings *settings, const char *id);

#endif
