/* The search for a shorter stream with the same cause. Lengths and CRCs stay right. */
#ifndef CAMPAIGN_MINIMISE_H
#define CAMPAIGN_MINIMISE_H

#include <tpeg/mutator.h>

#include "campaign/findings.h"

/* Replaces `stream` and `seen` with the shortest that it finds by a time of wait_clock. */
finding_state minimise(probe *instance, tpeg_mutator *mutator, buffer *stream, outcome *seen,
                       double deadline);

#endif
