/* A case that breaks no law passes only if the command showed that it reads what the case is about.
 */
#ifndef JUDGE_COMMAND_EVIDENCE_H
#define JUDGE_COMMAND_EVIDENCE_H

#include "judge/command/inventory.h"
#include "judge/verdict.h"

typedef struct {
    bool has_message;     /* some message that must come is shown */
    bool has_decoy;       /* the command would have shown a decoy, had it decoded it */
    bool has_focus;       /* something within the focus is shown */
    bool has_values;      /* the focus holds any value */
    bool has_own_message; /* the id or a text of the message that holds the focus is shown */
} case_evidence;

void evidence_add(case_evidence *seen, const test_case *test, const inventory *list, bool is_shown);
/* Turns a pass into "not judged" unless it has evidence. */
void evidence_weigh(const case_evidence *seen, lesson_book *book, const suite *all,
                    const test_case *test, verdict *out);

#endif
