/* Reports that were written earlier. A stored report is untrusted. */
#ifndef REPORTS_STORED_H
#define REPORTS_STORED_H

#include "reports/write.h"

enum { REPORT_MAX_FILE = 256 << 20 };

/* Each returns a finished report, or NULL with the cause in `why`. */

/* `name` is for messages. */
report *report_from_json(const json_t *document, const char *name, failure *why);
/* `path` is a file, a directory that holds report.json, or "-" for standard input. */
report *report_load(const char *path, failure *why);
/* Finishes the joined cases of all shards, and may diagnose them afresh before that. */
typedef void report_finisher(void *context, report *joined, const report_header *header);
/* Every shard of one run, in any order. `names` are for messages. `finish` may be NULL. */
report *report_merge(const report *const *shards, const char *const *names, size_t count,
                     report_finisher *finish, void *context, failure *why);

#endif
