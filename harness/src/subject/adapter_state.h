/* What the conversation with an adapter shares with the search for the request that broke it. */
#ifndef SUBJECT_ADAPTER_STATE_H
#define SUBJECT_ADAPTER_STATE_H

#include "subject/adapter.h"
#include "subject/channel.h"

struct adapter_subject {
    const subject_options *options;
    subject_pace *pace;
    channel line;
    json_t *hello;
    /* The ids of the last request and the last reply since it started. */
    json_int_t sent, answered;
    buffer history; /* the requests since then */
    sequence_faults faults;
    double waited; /* for the last reply */
    bool interrupted, has_sequence_hang;
    bool is_starved;  /* it is lost because the machine is short of something */
    bool lost;        /* it cannot be run any more, */
    failure why_lost; /* for this reason */
};

typedef struct {
    size_t answered;      /* the results filled in */
    size_t sent;          /* the requests that the adapter may have seen */
    subject_fault *fault; /* what ended it, or NULL */
    bool certain;         /* the adapter had seen no request but the one in flight */
} exchange;

/* Starts it again if need be. False if it is lost or we were interrupted. */
bool adapter_ensure_running(adapter_subject *subject);
/* Sends the requests with up to `widest` in flight. The last is sent twice, because only the next
 * reply shows that the adapter survived the one before. `results` may be NULL. */
exchange adapter_pipeline(adapter_subject *subject, const subject_input *inputs, size_t count,
                          size_t widest, subject_result *results);
/* Takes over the fault and the requests. */
void adapter_add_sequence_fault(adapter_subject *subject, subject_fault *fault, buffer *requests,
                                bool at_exit);

/* Takes over the fault of an exchange that broke. Returns the number of results there now are. */
size_t adapter_find_culprit(adapter_subject *subject, const subject_input *inputs, exchange broken,
                            subject_result *results);

#endif
