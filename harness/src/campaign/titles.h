/* Names a finding by what its stream has and the streams that passed lack. */
#ifndef CAMPAIGN_TITLES_H
#define CAMPAIGN_TITLES_H

#include "campaign/findings.h"

/* Sets the title of each minimised finding for which the evidence names a feature. */
void titles_give(finding_list *list, const trial_bench *bench);

#endif
