/* What one input showed of each rule: how often it was broken, how gravely, and the first places.
 * The memory is the same for any input. */
#ifndef VALIDATE_FINDINGS_H
#define VALIDATE_FINDINGS_H

#include "base/buffer.h"
#include "cases/catalogue.h"
#include "reports/report.h"
#include "validate/rules.h"

#include <stdio.h>

typedef enum {
    WEIGHT_NOTE,   /* lawful */
    WEIGHT_UNSURE, /* it rests on a guess, or has a lawful explanation: never a failure */
    WEIGHT_MILD,   /* a "should", or missing from what may be too short a recording */
    WEIGHT_FAULT
} finding_weight;

/* The bytes around the first occurrence, for the stored reports. */
typedef struct {
    buffer bytes;
    uint64_t offset;
    json_t *spans;
    uint64_t fault_byte; /* from 1; 0 where the occurrence's own offset is the byte at fault */
} finding_evidence;

typedef struct {
    uint64_t count;
    finding_weight weight; /* the gravest so far; the occurrences are of this weight */
    tpeg_basis basis;      /* of the first of them */
    report_occurrence occurrences[REPORT_MAX_OCCURRENCES];
    size_t occurrence_count;
    finding_evidence evidence;
} finding;

typedef struct {
    const requirement *requirements[RULE_COUNT];
    finding misses[RULE_COUNT], notes[RULE_COUNT];
    bool occasions[OCCASIONS];
} findings;

void findings_start(findings *all, const catalogue *requirements);
void findings_free(findings *all);

/* Counts an occurrence, at no more weight than its rule's level and `basis` allow. Returns its
 * finding if it should be described with finding_describe, and otherwise NULL. */
finding *findings_count(findings *all, rule_number rule, finding_weight weight, tpeg_basis basis);
/* Takes over `text`. */
void finding_describe(finding *into, uint64_t offset, const char *path, char *text);

report_result finding_result(const finding *miss, bool strict);

#endif
