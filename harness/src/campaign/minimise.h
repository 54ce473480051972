/* The search for a shorter stream with the same cause. Lengths and CRCs stay right. */
#ifndef CAMPAIGN_MINIMISE_H
#define CAMPAIGN_MINIMISE_H

#include "campaign/findings.h"

/* Replaces the stream and its outcome with the shortest that it finds in 30 seconds. */
void minimise(const fuzz_subject *subject, size_t worker, tried_stream *found);

#endif
