/* What a control's miss explains, so that the cases which build on it are judged on the rest. */
#ifndef JUDGE_FLAWS_H
#define JUDGE_FLAWS_H

#include "judge/judge.h"

/* Adds the field of a miss. Returns false if it has none, or there is no room. */
bool flaws_add(known_flaws *flaws, const verdict *miss);
/* Whether a difference in this field may come of one of them. */
bool flaws_cover(const known_flaws *flaws, const tpeg_field *field);

#endif
