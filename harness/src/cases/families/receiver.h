/* Timed sequences for receivers. Each states its outcome from the standard's text: none is
 * computed by a receiver. Times count seconds from the start of the case. */
#ifndef CASES_FAMILIES_RECEIVER_H
#define CASES_FAMILIES_RECEIVER_H

#include "cases/families/families.h"

enum { MOST_STEPS = 4 };

typedef struct {
    const char *name;    /* its id, after APPLICATION/receive/ */
    const char *control; /* the name of a plainer case; NULL for "plain" */
    const char *requirement;
    const char *summary;
} sequence_title;

/* A case that is being made. */
typedef struct {
    case_draft *draft;
    json_t *steps;
    size_t step_start; /* in the draft's bytes */
    uint32_t sid;      /* of the open step */
    int second;        /* of the open step */
    int reset_time;    /* which each SNI announces for FRAMING_SCID; 0 for none */
} timeline;

timeline timeline_begin(case_draft *draft, application_map *map, const sequence_title *title);
/* Opens a step, and returns an empty component frame in it. For SCID 0 that is the SNI itself. */
tpeg_node *timeline_step(timeline *line, int second, uint32_t sid, uint8_t scid);
void timeline_end(timeline *line, int at);
/* The DateTime of a second of the case. */
int64_t timeline_time(int second);

/* What becomes of a message at the end of its sequence. */
typedef enum {
    REPEATED, /* as its later repeat */
    LIVE,
    GONE,
    OPEN,  /* live or gone */
    EITHER /* exactly one of those that are so marked is live */
} fate;

enum {
    CANCELS = 1,
    OTHER_ID = 2,
    OTHER_COMPONENT = 4,
    OTHER_SERVICE = 8,
    FULLER = 16,   /* it has all that a message may have */
    DATED = 32,    /* it was generated as it was sent */
    DELAYED = 64,  /* it was generated at second 1 */
    STOPPED = 128, /* its stop time is second 60 */
    RESETS = 256   /* no message, but an SNI whose reset time is `expiry` */
};

/* One monolithic message. It repeats the content of an earlier one of its id and version. */
typedef struct {
    int second; /* 0 ends the sequence */
    int version;
    int expiry; /* 0 for none */
    fate fate;
    unsigned flags;
} sending;

typedef struct {
    sequence_title title;
    sending sent[MOST_STEPS];
    int at;
} sequence;

void receiver_add(case_draft *draft, application_map *map, const sequence *rows, size_t count);

void receiver_add_mmc(case_draft *draft, application_map *map);
void receiver_add_pti(case_draft *draft, application_map *map);
void receiver_add_resets(case_draft *draft, application_map *map, bool is_pti);
void receiver_add_parts(case_draft *draft, application_map *map);

#endif
