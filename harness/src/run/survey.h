/* Drafts a profile from what a subject does. A feature is left out only if the subject does without
 * it throughout, so that no failure is turned into scope. */
#ifndef RUN_SURVEY_H
#define RUN_SURVEY_H

#include "cases/profile.h"
#include "subject/options.h"

/* The document, for the caller to free, or NULL. `fed` holds only a feed, or is NULL. */
json_t *survey_subject(const subject_options *options, const profile *fed,
                       const tpeg_registry *registry, failure *why);

#endif
