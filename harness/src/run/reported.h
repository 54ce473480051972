/* Which fields a subject ever reports, of those that it is sent. */
#ifndef RUN_REPORTED_H
#define RUN_REPORTED_H

#include "cases/profile.h"

/* A zeroed one is ready for use. Both objects have the names of fields as their keys. */
typedef struct {
    json_t *sent; /* each with an object of the fields that hold it, or of "" at the top */
    json_t *shown;
} reported_fields;

/* Any value counts as a report, a wrong one too. */
void reported_add(reported_fields *fields, const test_case *test, const json_t *value);
/* Appends to `omits` the outermost fields that were sent and never shown, but for location methods.
 */
void reported_omits(const reported_fields *fields, const profile *claim, json_t *omits);
/* Whether any field of this name was shown. */
bool reported_shows(const reported_fields *fields, const char *name);
void reported_free(reported_fields *fields);

#endif
