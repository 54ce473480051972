/* What a fuzz run has found: one stream for each cause, on disk as soon as it is known. */
#ifndef CAMPAIGN_FINDINGS_H
#define CAMPAIGN_FINDINGS_H

#include "campaign/campaign.h"
#include "campaign/trial.h"

enum { FINDINGS_FORMAT = 1, MAX_FINDINGS = 200 };

typedef enum { AS_FOUND, PARTLY_MINIMISED, MINIMISED, NOT_REPEATED } finding_state;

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
} finding;

/* A stream with what came of it. */
typedef struct {
    buffer stream;
    buffer fed; /* what the subject gets of it, if that is something else */
    outcome seen;
    finding_state state;
} tried_stream;

typedef struct {
    const fuzz_settings *settings;
    finding *items; /* room for MAX_FINDINGS */
    size_t count;
    uint64_t inputs, compared, unlisted; /* the last had a new cause when there was no room */
    uint64_t taken;                      /* inputs that the subject gave some sign of having read */
    json_t *known;                       /* from known_learn, or NULL */
    double seconds;
    bool interrupted;
} finding_list;

/* The gravest thing that the reference has to say about a stream, or NULL. */
const tpeg_code_info *stream_oddity(const tpeg_registry *registry, const buffer *stream);

finding_list finding_list_new(const fuzz_settings *settings);
void finding_list_free(finding_list *list);

/* Counts an outcome. Returns its finding if that is new or now shorter, and otherwise NULL. */
finding *finding_list_enter(finding_list *list, const outcome *seen, const buffer *stream);
void finding_list_revise(finding *found, const outcome *seen, const buffer *stream,
                         finding_state state);
/* Takes over `path`, which names the file of its requests. Call it after finding_list_regroup. */
void finding_list_add_sequence(finding_list *list, const sequence_fault *fault, char *path,
                               bool is_listed);
/* Joins the vague findings whose minimised streams are odd in the same way, and saves all. */
bool finding_list_regroup(finding_list *list, failure *why);

/* The number of findings that the baseline does not account for. */
size_t finding_list_count_new(const finding_list *list);

/* Writes the stream of a finding, unless it is NULL, and then findings.json. */
bool finding_list_save(const finding_list *list, const finding *found, failure *why);
json_t *finding_list_record(const finding_list *list);

#endif
