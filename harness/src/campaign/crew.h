/* The threads of a fuzz run, each with an instance of the subject. They mutate until the limits of
 * the settings, and then minimise the findings. */
#ifndef CAMPAIGN_CREW_H
#define CAMPAIGN_CREW_H

#include "campaign/findings.h"
#include "campaign/seeds.h"

/* Shows progress until they are done. False, with `why` set, if they were interrupted or could
 * not go on; the finding_list then holds what was found. */
bool crew_work(probe *first, const seed_set *seeds, finding_list *list, failure *why);

#endif
