/* The values of one message of a case, each beside its twin in the control, and what the two
 * outputs show of them. */
#ifndef JUDGE_COMMAND_INVENTORY_H
#define JUDGE_COMMAND_INVENTORY_H

#include "judge/command/sighting.h"

typedef enum { VALUE_SAME, VALUE_CHANGED, VALUE_ADDED, VALUE_REMOVED } value_change;

typedef struct {
    const tpeg_node *node; /* the control's, if it is removed */
    const tpeg_node *twin; /* or NULL */
    const lesson *learnt;  /* or NULL */
    value_change change;   /* markers and message ids are always the same */
    bool is_distinct;      /* it is one of those, so no other message has it */
    sight now, before;     /* in the output, and the twin in the control's */
    const token *found, *found_before;
} inventory_entry;

typedef struct {
    lesson_book *book;
    const transcript *output, *control_output;
    inventory_entry *entries;
    size_t count, capacity;
} inventory;

/* Replaces the entries. `twin` is the control's message, or NULL. */
void inventory_take(inventory *list, const tpeg_node *item, const tpeg_node *twin);
/* The item of a case that stands for another case's; or NULL. */
const tpeg_node *inventory_twin(const test_case *control, const tpeg_node *item);

#endif
