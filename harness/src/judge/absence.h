/* When a subject may leave something out. It must be free to, and it must not have reported the
 * same field in a control: to report one value and drop another is no omission. */
#ifndef JUDGE_ABSENCE_H
#define JUDGE_ABSENCE_H

#include "judge/compare.h"

bool absence_is_allowed(comparison *state, const tpeg_node *node);
/* Keeps track of what a matching value has shown. `lacks_within` means that it matched only
 * because something in it may be left out. */
void absence_note_match(comparison *state, const tpeg_node *node, const json_t *found,
                        bool lacks_within);
/* Whether the case sends no field that its control does not, so that only values differ. */
bool absence_varies_only_values(const test_case *test);

#endif
