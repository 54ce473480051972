/* A fuzz run against a subject: mutation, then the minimising of what was found.
 * Input N follows from the seed, N and the seed streams alone, whatever the number of jobs. */
#ifndef CAMPAIGN_CAMPAIGN_H
#define CAMPAIGN_CAMPAIGN_H

#include <jansson.h>
#include <stdio.h>
#include <tpeg/tpeg.h>

#include "carriers/input.h"
#include "cases/profile.h"
#include "subject/options.h"

enum { FUZZ_DEFAULT_SECONDS = 60, FUZZ_MAX_SECONDS = 365 * 24 * 3600 };

typedef struct {
    const tpeg_registry *registry;
    const subject_options *subject;
    const profile *profile; /* or NULL */
    const char *baseline;   /* a path, or NULL */
    const char *options;    /* those that a replay needs beside the subject, quoted for a shell */
    const char *out;        /* the folder for findings.json and the streams */
    double seconds;         /* of mutation; 0 for no limit */
    uint64_t runs;          /* the most inputs; 0 for no limit */
    uint64_t seed;
    bool strict;
    string_list captures; /* recordings, or folders of them, to take as seeds */
    input_forms forms;    /* theirs */
} fuzz_settings;

/* Returns the exit status, and sets `why` if the run could not be made or broke off. `*record` is
 * the content of findings.json (docs/fuzzing.md), which the caller owns, or NULL if the run never
 * began. */
int fuzz_run(const fuzz_settings *settings, json_t **record, failure *why);

/* Puts the captures to the subject as they are, and writes no file. Otherwise as fuzz_run. */
int fuzz_replay(const fuzz_settings *settings, json_t **record, failure *why);

/* A record as text for a terminal. */
void fuzz_print(const json_t *record, FILE *out);

#endif
