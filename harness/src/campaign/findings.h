/* What a fuzz run has found: one stream for each cause, on disk as soon as it is known. */
#ifndef CAMPAIGN_FINDINGS_H
#define CAMPAIGN_FINDINGS_H

#include "campaign/campaign.h"
#include "campaign/stream_list.h"
#include "campaign/target.h"
#include "diagnosis/minimise.h"

enum { FINDINGS_FORMAT = 1, MAX_FINDINGS = 200, MAX_FIRST_HITS = 12 };

/* A stream that failed, with how it did. */
typedef struct {
    buffer stream;
    outcome seen;
} failed_stream;

typedef struct {
    outcome seen;
    char *cause; /* that of the outcome, and for a vague one, what is odd about the stream */
    char *path;
    buffer stream; /* the shortest so far */
    uint64_t hits; /* 0 once it is joined to another */
    finding_state state;
    bool is_listed;   /* it is a sequence that the baseline lists */
    bool is_replayed; /* its file is the one that was given */
    bool is_sequence; /* `stream` holds requests, and is saved already */

    failed_stream *first_hits; /* room for MAX_FIRST_HITS, or NULL */
    size_t first_hit_count;
    stream_list near_passes;   /* shorter forms of its stream that did not fail */
    char *title;               /* names what the stream has that is at fault; or NULL */
    const requirement *blames; /* by that title */
} finding;

typedef struct {
    const fuzz_settings *settings;
    finding *items; /* room for MAX_FINDINGS */
    size_t count;
    uint64_t inputs, compared, unlisted; /* the last had a new cause when there was no room */
    uint64_t taken;                      /* inputs that the subject gave some sign of having read */
    json_t *known;                       /* from known_learn, or NULL */
    stream_list passed;                  /* a sample of the inputs that were compared and right */
    stream_list survived; /* and of the others on which the subject did not break down */
    double seconds;
    bool interrupted;
} finding_list;

finding_list finding_list_new(const fuzz_settings *settings);
void finding_list_free(finding_list *list);

/* Counts an outcome. Returns its finding if that is new or has a better example, or NULL. */
finding *finding_list_enter(finding_list *list, const outcome *seen, const buffer *stream);
void finding_list_revise(finding *found, const outcome *seen, const buffer *stream,
                         finding_state state);
/* Takes over `path`, which names the file of its requests. Call it after finding_list_regroup. */
void finding_list_add_sequence(finding_list *list, const sequence_fault *fault, char *path,
                               bool is_listed);
/* Joins the vague findings whose minimised streams are odd in the same way, and the differences
 * that have one title. Saves all. */
bool finding_list_regroup(finding_list *list, failure *why);

/* Whether a stream with this outcome speaks against its features as the cause of a difference. */
static inline bool outcome_is_pass(const outcome *seen)
{
    return seen->compared && seen->judged.result == RESULT_PASS;
}

/* The number of findings that the baseline does not account for. */
size_t finding_list_count_new(const finding_list *list);

/* Writes the stream of a finding, unless it is NULL, and then findings.json. */
bool finding_list_save(const finding_list *list, const finding *found, failure *why);
json_t *finding_list_record(const finding_list *list);

#endif
