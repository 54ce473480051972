/* Completion for bash, from the command tables. Where it offers nothing, bash offers files. */
#include "cli/help.h"
#include "cli/options.h"

/* Bash splits --name=value at the '=', so the option may stand two words back. */
static const char opening[] =
    "# Completion for tpegcheck.\n"
    "_tpegcheck() {\n"
    "    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}\n"
    "    local command=${COMP_WORDS[1]} words='' options='' word\n"
    "    COMPREPLY=()\n"
    "    for word in \"${COMP_WORDS[@]:0:COMP_CWORD}\"; do\n"
    "        [[ $word != -- ]] || return 0\n"
    "    done\n"
    "    [[ $current != = ]] || current=\n"
    "    [[ $previous != = ]] || previous=${COMP_WORDS[COMP_CWORD - 2]}\n"
    "    ((COMP_CWORD > 1)) || command=help\n"
    "    case $command in\n";

static const char closing[] =
    "    esac\n"
    "    [[ $current != -* ]] || words=$options\n"
    "    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$current\")\n"
    "}\n"
    "complete -o default -F _tpegcheck tpegcheck\n";

static void write_choices(FILE *out, const cli_option *option)
{
    fprintf(out, "        [[ $previous != --%s ]] || words='", option->name);
    for (const char *c = option->choices; *c; c++)
        fputc(*c == '|' ? ' ' : *c, out);
    fputs("'\n", out);
}

static void write_command(FILE *out, const cli_entry *entry)
{
    const cli_option *option;
    fprintf(out, "    %s)\n        options='", entry->name);
    for (size_t i = 0; (option = cli_option_at(entry->command, i)); i++)
        fprintf(out, " --%s", option->name);
    fputs("'\n", out);
    for (size_t i = 0; (option = cli_option_at(entry->command, i)); i++)
        if (option->choices)
            write_choices(out, option);
    fputs("        ;;\n", out);
}

void cli_write_completion(FILE *out, const cli_entry *commands)
{
    fputs(opening, out);
    fputs("    help)\n        words='", out);
    for (const cli_entry *entry = commands; entry->name; entry++)
        fprintf(out, " %s", entry->name);
    fputs("'\n        options='", out);
    for (const cli_option *option = cli_program_options; option->name; option++)
        fprintf(out, " --%s", option->name);
    fputs("'\n        ;;\n", out);
    for (const cli_entry *entry = commands; entry->name; entry++)
        write_command(out, entry);
    fputs(closing, out);
}
