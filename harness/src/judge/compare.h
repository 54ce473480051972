/* An expected tree against what a subject reports, with the freedoms of docs/adapters.md. */
#ifndef JUDGE_COMPARE_H
#define JUDGE_COMPARE_H

#include "cases/expectation.h"
#include "form/form.h"

typedef struct {
    form *json;
    const json_t *omits; /* of the hello, or NULL */
    const tpeg_node *focus, *optional;
    bool without_location;
    bool needs_focus; /* even where it is elective */

    /* The field that held the focus, if the subject left it out and was free to. */
    const tpeg_field *unreported;

    /* The first difference. */
    const tpeg_node *node;   /* what was expected, or the parent of what was not */
    const tpeg_field *field; /* what was not expected, or NULL */
    const json_t *found;     /* NULL if nothing was */
} comparison;

/* `found` is NULL for a value that is absent. */
bool compare_node(comparison *state, const tpeg_node *node, const json_t *found);

/* Whether the hello lists a key. `owner` may be NULL. */
bool compare_omits(const comparison *state, const tpeg_type *owner, const char *key);
/* Whether a value says nothing: absent, null, false, or empty throughout. */
bool json_is_void(const json_t *value);
/* Whether an object has anything under the key of one of a type's fields. */
bool json_holds_fields(const json_t *value, const tpeg_type *type);
bool json_is_sid(const json_t *value, int64_t sid);
bool json_is_whole(const json_t *value, int64_t number);

#endif
