/* Notes what a draft spoils or varies in its framing, so that a report can point at it. */
#ifndef CASES_DAMAGE_H
#define CASES_DAMAGE_H

#include "cases/draft.h"

/* `what` is a literal that explains the bytes. Only the first note of a case counts. */
void damage_note(case_draft *draft, size_t offset, size_t size, const char *what);
/* Flips bits in a byte that is written already. */
void damage_flip(case_draft *draft, size_t offset, uint8_t bits, const char *what);
/* Notes a node of the open frame, as span_of finds it. */
void damage_note_node(case_draft *draft, const tpeg_node *node, tpeg_span_role role);
/* Notes some of the bytes of a raw node of the open frame. */
void damage_note_within(case_draft *draft, const tpeg_node *raw, case_damage part);

#endif
