/* Cases and requirements as JSON and in reports, and the digests of a suite. */
#ifndef CASES_DESCRIBE_H
#define CASES_DESCRIBE_H

#include "base/digest.h"
#include "cases/suite.h"
#include "reports/report.h"

#include <stdio.h>

enum { DESCRIBE_VERSION = 1 };

/* The caller owns each result. */
/* An object that begins a stored document of this kind, with its version. */
json_t *describe_document(const char *kind);
json_t *describe_requirement(const requirement *rule);
/* What a case is, without its bytes and outcomes. */
json_t *describe_case(const test_case *test);
/* A document with all that is known of a case: also its requirement, bytes and outcomes. */
json_t *describe_case_fully(const suite *all, const test_case *test);
void describe_in_report(report *results, const requirement *rule);

/* Writes a value, indented and in ASCII, and frees it. */
void describe_print(json_t *value, FILE *out);

void describe_digests(const suite *all, char of_suite[DIGEST_TEXT], char of_models[DIGEST_TEXT]);
void describe_models_digest(const tpeg_registry *registry, char of_models[DIGEST_TEXT]);

#endif
