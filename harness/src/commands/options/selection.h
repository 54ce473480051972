/* The options that choose cases. */
#ifndef OPTIONS_SELECTION_H
#define OPTIONS_SELECTION_H

#include "cases/selection.h"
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

static inline case_filter filter_read(const cli_args *args, bool for_exec)
{
    return (case_filter){cli_values(args, "only"), cli_values(args, "skip"),
                         cli_flag(args, "quick"), for_exec, NULL};
}

#endif
