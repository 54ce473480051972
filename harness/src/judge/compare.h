/* An expected tree against what a subject reports, with the freedoms of docs/adapters.md. */
#ifndef JUDGE_COMPARE_H
#define JUDGE_COMPARE_H

#include "cases/expectation.h"
#include "form/form.h"
#include "judge/judge.h"

/* What a reply has shown so far. */
typedef struct {
    const shown_fields *before; /* in the controls */
    shown_fields now;
    bool has_content;            /* something that was sent came, rightly, */
    bool has_demanded;           /* and it had to */
    bool has_identity;           /* so did a text or a message id, which no guess would give */
    const tpeg_field *last_lack; /* the last field that was left out, as it may be */
    size_t lacks;
} reply_evidence;

typedef struct {
    bool table_1; /* text may be read in table 1, whatever the service says */
    bool excess;  /* strings and lists may be cut at the stated limits */
} leniency;

typedef struct {
    form *json;
    const profile *claim;
    uint8_t *field_claims;
    reply_evidence *seen;
    leniency allows;
    const known_flaws *overlooked;
    const tpeg_node *focus, *optional;
    const requirement *rule; /* of the case */
    bool without_location;

    /* The field that held the focus, if the subject left it out and was free to. */
    const tpeg_field *unreported;

    /* The first difference. */
    const tpeg_node *node;   /* what was expected, or the parent of what was not */
    const tpeg_field *field; /* what was not expected, or NULL */
    const json_t *found;     /* NULL if nothing was */
    const json_t *holder;    /* the nearest object around that, or NULL, */
    const char *key;         /* and its key there */
} comparison;

/* `found` is NULL for a value that is absent. */
bool compare_node(comparison *state, const tpeg_node *node, const json_t *found);

/* As profile_field, but quick. */
claim_state compare_claim(const comparison *state, const tpeg_field *field);
/* Whether text is what the bytes of a string give in table 1. */
bool compare_in_table_1(form *json, const tpeg_node *string, const char *text, size_t size,
                        bool may_be_cut);
/* Whether a value says nothing: absent, null, false, or empty throughout. */
bool json_is_void(const json_t *value);
/* Whether an object has anything under the key of one of a type's fields. */
bool json_holds_fields(const json_t *value, const tpeg_type *type);
bool json_is_sid(const json_t *value, int64_t sid);
bool json_is_whole(const json_t *value, int64_t number);

#endif
