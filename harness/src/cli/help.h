/* The command tables as text: --help, the man page and bash completion. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "cli/cli.h"

#include <stdio.h>

void cli_write_overview(FILE *out, const cli_entry *commands);
void cli_write_help(FILE *out, const cli_entry *entry);
void cli_write_man_page(FILE *out, const cli_entry *commands);
void cli_write_completion(FILE *out, const cli_entry *commands);

/* Text that --help and the man page share. */
extern const char cli_about[];
extern const char cli_exit_statuses[];
extern const cli_option cli_program_options[]; /* those that stand in place of a command */

/* As "-j, --jobs N", and the words that go with it. The caller frees both. */
char *cli_option_synopsis(const cli_option *option);
char *cli_option_help(const cli_option *option);
/* The line after the first of `text`, or NULL. */
const char *cli_next_line(const char *text);

#endif
