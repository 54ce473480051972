/* The cases that a user chooses. */
#ifndef CASES_SELECTION_H
#define CASES_SELECTION_H

#include "base/buffer.h"
#include "base/failure.h"
#include "cases/profile.h"

typedef struct {
    string_list only, skip;
    bool quick;
    bool for_exec;         /* only what a plain command can show */
    const profile *within; /* only what this claims, or NULL */
} case_filter;

typedef struct {
    const test_case **cases; /* in the order of the suite; the caller frees the array */
    size_t count;
} selection;

/* Whether the patterns choose a requirement for its own sake, whatever cases it has. */
bool filter_names_requirement(const case_filter *filter, const requirement *rule);

/* Fails if a pattern names no case and no requirement. */
bool selection_make(const suite *all, const case_filter *filter, selection *chosen, failure *why);
/* The same, but it also fails if no case is left, and says why none is. */
bool selection_make_some(const suite *all, const case_filter *filter, selection *chosen,
                         failure *why);
/* Keeps every `shards`th case. `shard` counts from 1. */
void selection_shard(selection *chosen, size_t shard, size_t shards);

/* The case id, group of ids or requirement id that is nearest to a mistyped one, as
 * "; did you mean 'ID'?", or an empty string. The caller frees it. */
char *selection_suggest(const suite *all, const char *typed, bool cases_only);

#endif
