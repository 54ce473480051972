/* Fields that a subject is known to get wrong are set aside, so that the rest is still judged. */
#ifndef JUDGE_FLAWS_H
#define JUDGE_FLAWS_H

#include "judge/compare.h"

/* Adds the field of a miss. Returns false if it has none that is new, or there is no room. */
bool flaws_add(known_flaws *flaws, const test_case *test, const verdict *miss);
/* Whether a difference is set aside: in a node, or else in a field that it does not have. */
bool flaws_cover(const comparison *state, const tpeg_node *node, const tpeg_field *unsent);

#endif
