/* The parser behind cli.h, for the other files of this folder. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include "cli/cli.h"

struct cli_state {
    string_list *values; /* for each option; a flag has an empty string for each use */
    tpeg_registry *registry;
};

/* The command's own options and then those of every command; NULL past the last. */
const cli_option *cli_option_at(const cli_command *command, size_t index);

/* Parses the words that follow the command's name. False means that an error was printed.
 * Either way, free `args` afterwards. */
bool cli_parse(cli_args *args, const cli_entry *entry, int argc, char **argv);
void cli_args_free(cli_args *args);

#endif
