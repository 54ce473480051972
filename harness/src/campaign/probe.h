/* One instance of a subject with its judge: streams in, outcomes out. */
#ifndef CAMPAIGN_PROBE_H
#define CAMPAIGN_PROBE_H

#include "run/contact.h"

enum { PROBE_BATCH = 32 };

/* What the subject did with the plain case of each application. Threads may share it. */
typedef struct {
    struct known_control *items;
    size_t count, capacity;
} control_set;

typedef struct {
    contact subject;
    const suite *all;
    const control_set *controls;
} probe;

typedef struct {
    const char *kind; /* that of a fault, or "difference"; NULL if all is well */
    bool compared;  /* the standards fix what must come of the stream, and the subject showed it */
    bool is_vague;  /* the cause is a bare signal, which many bugs may share */
    verdict judged; /* of a fault, only the cause and the reason */
    char excerpt[FAULT_MAX_EXCERPT + 1];
} outcome;

/* Starts the first instance, and learns the controls. False means that an error was printed. */
bool probe_open(probe *first, const subject_options *options, const suite *all, bool strict,
                control_set *controls);
/* False if the subject cannot run twice at once. */
bool probe_open_another(probe *another, const probe *first, const subject_options *options,
                        bool strict);
void probe_close(probe *instance);

/* Tries up to PROBE_BATCH streams, and returns how many it got through. 0, with `why` set, means
 * an interruption or that the subject can no longer be run. */
size_t probe_try(probe *instance, const buffer *streams, size_t count, outcome *outcomes,
                 failure *why);

/* Whether the subject passed the plain case of an application. */
bool controls_passed(const control_set *controls, const tpeg_model *application);
void controls_free(control_set *controls);

#endif
