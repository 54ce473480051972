/* The user's recordings, as seeds. */
#ifndef CAMPAIGN_CAPTURES_H
#define CAMPAIGN_CAPTURES_H

#include "campaign/campaign.h"
#include "campaign/stream_list.h"

/* Under a feed, what the subject got of a finding lies beside its stream, with this ending added.
 */
#define FED_ENDING ".fed"
bool is_fed_file(const char *path);

/* Calls `take` for each recording of the settings, and each file in a folder. */
typedef bool (*capture_fn)(void *context, const char *path, failure *why);
bool captures_each(const fuzz_settings *settings, capture_fn take, void *context, failure *why);

/* Cuts them into short streams that each decode alone. */
bool captures_cut(const fuzz_settings *settings, stream_list *list, failure *why);

#endif
