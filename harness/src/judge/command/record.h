/* The outputs of the cases that others are compared with, and what the probes among them tell. */
#ifndef JUDGE_COMMAND_RECORD_H
#define JUDGE_COMMAND_RECORD_H

#include "cases/contrast.h"
#include "judge/command/transcript.h"
#include "subject/exchange.h"

typedef struct output_record output_record;

output_record *output_record_new(const suite *all);
void output_record_free(output_record *kept);

void output_record_add(output_record *kept, const test_case *test, const subject_result *result);
/* False if the case is NULL, was not run, broke the command down or made it print too much. */
bool output_record_read(const output_record *kept, const test_case *test, transcript *out);

/* Call it once the twins of an application are in. */
void output_record_learn_noise(output_record *kept, const application_probes *probes);
/* Whether a token is a CRC, a clock, a length or the like: its place changes when nothing does. */
bool output_record_is_noise(const output_record *kept, const token *at);
bool output_record_knows_noise(const output_record *kept);

#endif
