/* The search for a shorter stream with the same outcome. Lengths and CRCs stay right, and a valid
 * stream stays valid. */
#ifndef DIAGNOSIS_MINIMISE_H
#define DIAGNOSIS_MINIMISE_H

#include "diagnosis/trial.h"

typedef enum { AS_FOUND, PARTLY_MINIMISED, MINIMISED, NOT_REPEATED } finding_state;

/* What a search may still spend. It ends when one of them is used up. */
typedef struct {
    int64_t inputs;
    int64_t starts; /* of a command, or of an adapter after it broke down */
    int64_t bytes;  /* that are decoded to make the shorter forms */
} minimise_budget;

typedef struct {
    const trial_bench *bench;
    size_t worker;
    minimise_budget *budget; /* or NULL */
    double seconds;          /* 0 for no limit */
    bool is_confirmed;       /* the stream has just had its outcome, so it is not tried again */
    void *context;
    /* Whether a form still has what is thought to cause the outcome. May be NULL. */
    bool (*admits)(void *context, const buffer *form);
    /* Is told of each form that had another outcome. May be NULL. */
    void (*note_other)(void *context, const buffer *form, const outcome *seen);
} minimiser;

/* Replaces the stream and its outcome with the shortest that it finds. */
finding_state minimise(const minimiser *how, buffer *stream, outcome *seen);
/* Takes the cost of one input off a budget. */
void minimise_charge(minimise_budget *budget, const trial_bench *bench, bool broke_down);

#endif
