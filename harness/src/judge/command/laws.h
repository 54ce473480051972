/* The laws of independence, equivalence, order and count, applied to one message of a case. */
#ifndef JUDGE_COMMAND_LAWS_H
#define JUDGE_COMMAND_LAWS_H

#include "judge/command/inventory.h"
#include "judge/verdict.h"

typedef struct {
    const test_case *test;
    const tpeg_node *item;
    const inventory *list;
    bool
        may_be_silent; /* the command has not shown that it prints a message with so little in it */
    bool is_followed;  /* a later rung of the ladder is shown */
} message_view;

/* Makes the verdict a miss if the output breaks a law in a way that has no lawful explanation. */
void laws_judge(const message_view *view, verdict *out);
/* Whether the output shows that the message was decoded. */
bool laws_message_is_shown(const inventory *list);

#endif
