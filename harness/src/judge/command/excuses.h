/* The lawful explanations of an output that seems to break a law. Where one holds, nothing fails.
 */
#ifndef JUDGE_COMMAND_EXCUSES_H
#define JUDGE_COMMAND_EXCUSES_H

#include "judge/command/laws.h"

/* A token in the value's place that nothing else in the case accounts for; or NULL. */
const token *excuse_find_stranger(const message_view *view, const inventory_entry *entry);

/* Another value of the message, which differs from the control's, has a say in how it is shown. */
bool excuse_by_neighbour(const message_view *view, const inventory_entry *entry);
/* What stands in its place is the same value in another form, or stands for an unknown code. */
bool excuse_by_form(const message_view *view, const inventory_entry *entry, const token *stranger);
/* The message is printed without it, as a command may that prints one thing or else another. */
bool excuse_for_absence(const message_view *view, const inventory_entry *entry, bool is_under_test);
/* The whole message is left out, as a receiver would or as it has nothing to show. */
bool excuse_for_silence(const message_view *view);
/* A list is visibly shortened, or its values are added up or take other units. */
bool excuse_for_count(const message_view *view, const inventory_entry *first, size_t total);

/* Whether the field's contrast with its neighbours was run, if it has one. */
bool excuse_is_tried(const lesson *learnt);
/* Whether it is zero or a default, on which a command may be silent. */
bool excuse_is_default(const inventory_entry *entry);
/* Whether it is a string in UTF-16 or UTF-32, which may be passed on as it came. */
bool excuse_is_wide(const inventory_entry *entry);

#endif
