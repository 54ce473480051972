/* From the validators of some inputs to one report. */
#ifndef VALIDATE_OUTCOME_H
#define VALIDATE_OUTCOME_H

#include "validate/validator.h"

/* A zeroed outcome is ready for outcome_start. */
typedef struct {
    report *results;
    const catalogue *catalogue;
    size_t cases;
    finding_evidence *evidence; /* by a case's index */
    size_t capacity;
} outcome;

void outcome_start(outcome *self, const catalogue *requirements);
/* Takes the evidence out of a finished validator. */
void outcome_add(outcome *self, validator *done, const char *name, const input_summary *input);
/* The caller frees the report. */
report *outcome_finish(outcome *self, const report_header *header);

#endif
