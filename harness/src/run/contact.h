/* First contact with a subject: whether it starts, and whether it can take any case at all. */
#ifndef RUN_CONTACT_H
#define RUN_CONTACT_H

#include "judge/judge.h"
#include "subject/adapter.h"
#include "subject/exec.h"

typedef struct {
    /* One of the two, by the mode. */
    adapter_subject *adapter;
    exec_subject *command;
    case_judge *judge;
    bool hopeless; /* it broke down on each of a few plain cases from all over the suite */
} contact;

/* False means that an error was printed, and that there is nothing to close. */
bool contact_open(contact *first, const subject_options *options, const suite *all, bool strict);
void contact_close(contact *first);

#endif
