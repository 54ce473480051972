/* What a fuzz run has found: one stream for each cause, on disk as soon as it is known. */
#ifndef FUZZ_FINDINGS_H
#define FUZZ_FINDINGS_H

#include "fuzz/campaign.h"
#include "fuzz/probe.h"

enum { FINDINGS_FORMAT = 1, MAX_FINDINGS = 200 };

typedef enum { AS_FOUND, PARTLY_MINIMISED, MINIMISED, NOT_REPEATED } finding_state;

typedef struct {
    outcome seen;
    char *cause; /* that of the outcome, and for a vague one, what is odd about the stream */
    char *path;
    buffer stream; /* the shortest so far */
    uint64_t hits; /* 0 once it is joined to another */
    finding_state state;
} finding;

typedef struct {
    const fuzz_settings *settings;
    finding *items; /* room for MAX_FINDINGS, so that they never move */
    size_t count;
    uint64_t inputs, compared, unlisted; /* the last had a new cause when there was no room */
    double seconds;
    bool interrupted;
} ledger;

/* The gravest thing that the reference has to say about a stream, or NULL. */
const tpeg_code_info *stream_oddity(const tpeg_registry *registry, const buffer *stream);

ledger ledger_new(const fuzz_settings *settings);
void ledger_free(ledger *book);

/* Counts an outcome. Returns its finding if that is new or now shorter, and otherwise NULL. */
finding *ledger_enter(ledger *book, const outcome *seen, const buffer *stream);
void ledger_revise(finding *found, const outcome *seen, const buffer *stream, finding_state state);
/* Joins the vague findings whose minimised streams are odd in the same way, and saves all. */
bool ledger_regroup(ledger *book, failure *why);

/* Writes the stream of a finding, unless it is NULL, and then findings.json. */
bool ledger_save(const ledger *book, const finding *found, failure *why);
json_t *ledger_record(const ledger *book);

#endif
