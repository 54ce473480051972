/* A fuzz run against a subject: mutation, then the minimising of what was found.
 * Input N follows from the seed, N and the seed streams alone, whatever the number of jobs. */
#ifndef CAMPAIGN_CAMPAIGN_H
#define CAMPAIGN_CAMPAIGN_H

#include <jansson.h>
#include <stdio.h>

#include "carriers/input.h"
#include "subject/options.h"

enum { FUZZ_DEFAULT_SECONDS = 60, FUZZ_MAX_SECONDS = 365 * 24 * 3600 };

typedef struct {
    const cli_args *args; /* for the rerun commands; its table must have SUBJECT_OPTIONS */
    const tpeg_registry *registry;
    const subject_options *subject;
    const char *out; /* the folder for findings.json and the streams */
    double seconds;  /* of mutation; 0 for no limit */
    uint64_t runs;   /* the most inputs; 0 for no limit */
    uint64_t seed, jobs;
    bool strict;
    cli_list captures; /* recordings, or folders of them, to take as seeds */
    input_forms forms; /* theirs */
} fuzz_settings;

/* Returns the exit status, and has printed the cause of any CLI_ERROR. `*record` is the content of
 * findings.json (docs/fuzzing.md), which the caller owns, or NULL if the run never began. */
int fuzz_run(const fuzz_settings *settings, json_t **record);

/* Puts the captures to the subject as they are, and writes no file. Otherwise as fuzz_run. */
int fuzz_replay(const fuzz_settings *settings, json_t **record);

/* A record as text for a terminal. */
void fuzz_print(const json_t *record, FILE *out);

#endif
