/* The cases that a command line chooses. */
#ifndef CASES_SELECTION_H
#define CASES_SELECTION_H

#include "cases/suite.h"
#include "cli/cli.h"

/* For the option table of a command. */
/* clang-format off */
#define SELECTION_OPTIONS                                                                          \
    {.name = "only", .value = "PATTERN", .repeats = true,                                          \
     .help = "Only these cases: a case id, its start up to a /, a requirement id, its start up "   \
             "to a dot, or a glob of either"},                                                     \
    {.name = "skip", .value = "PATTERN", .repeats = true, .help = "Leave out these cases"},        \
    {.name = "quick", .help = "Only a small selection that touches every family of cases"}
/* clang-format on */

typedef struct {
    cli_list only, skip;
    bool quick;
    bool for_exec; /* only what a plain command can show */
} case_filter;

typedef struct {
    const test_case **cases; /* in the order of the suite; the caller frees the array */
    size_t count;
} selection;

case_filter filter_read(const cli_args *args, bool for_exec);
/* Whether the patterns choose a requirement for its own sake, whatever cases it has. */
bool filter_names_requirement(const case_filter *filter, const requirement *rule);

/* False means that an error was printed: a pattern names no case and no requirement. */
bool selection_make(const suite *all, const case_filter *filter, selection *chosen);
/* False means that an error was printed, which says why nothing is left. */
bool selection_check_not_empty(const suite *all, const case_filter *filter,
                               const selection *chosen);
/* Keeps every `shards`th case. `shard` counts from 1. */
void selection_shard(selection *chosen, size_t shard, size_t shards);

/* The case id, group of ids or requirement id that is nearest to a mistyped one, as
 * "; did you mean 'ID'?", or an empty string. The caller frees it. */
char *selection_suggest(const suite *all, const char *typed, bool cases_only);

#endif
