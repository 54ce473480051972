/* tpegcheck(1) in roff, from the command tables. */
#include "cli/help.h"
#include "cli/options.h"

#include <stdlib.h>
#include <string.h>

/* One line of `text`, in which nothing acts as a request or turns into a typographic sign. */
static void write_line(FILE *out, const char *text)
{
    fputs("\\&", out);
    for (; *text && *text != '\n'; text++) {
        static const char special[] = "\\-'`^~";
        static const char *const escapes[] = {"\\e", "\\-", "\\(aq", "\\(ga", "\\(ha", "\\(ti"};
        const char *found = strchr(special, *text);
        if (found)
            fputs(escapes[found - special], out);
        else
            fputc(*text, out);
    }
    fputc('\n', out);
}

static void write_text(FILE *out, const char *text)
{
    for (const char *line = text; line; line = cli_next_line(line)) {
        if (*line == '\n') {
            fputs(".sp\n", out);
            continue;
        }
        if (line != text)
            fputs(".br\n", out);
        write_line(out, line);
    }
}

static void write_item(FILE *out, const char *term, const char *text)
{
    fputs(".TP\n.B\n", out);
    write_line(out, term);
    write_text(out, text);
}

static void write_option(FILE *out, const cli_option *option)
{
    char *synopsis = cli_option_synopsis(option), *help = cli_option_help(option);
    write_item(out, synopsis, help);
    free(synopsis);
    free(help);
}

static void write_command(FILE *out, const cli_entry *entry)
{
    const cli_command *command = entry->command;
    fprintf(out, ".SS %s\n", entry->name);
    for (const char *line = command->usage; line; line = cli_next_line(line)) {
        fprintf(out, ".B tpegcheck %s\n", entry->name);
        write_line(out, line);
        fputs(".br\n", out);
    }
    fputs(".PP\n", out);
    write_text(out, command->description);
    for (const cli_option *option = command->options; option && option->name; option++)
        write_option(out, option);
    for (const cli_example *example = command->examples; example->line; example++) {
        fputs(".PP\n", out);
        write_line(out, example->purpose);
        fputs(".RS 4\n.EX\n", out);
        write_text(out, example->line);
        fputs(".EE\n.RE\n", out);
    }
}

void cli_write_man_page(FILE *out, const cli_entry *commands)
{
    fputs(".TH TPEGCHECK 1 \"\" \"tpegcheck " TPEG_VERSION "\"\n.nh\n.ad l\n"
          ".SH NAME\ntpegcheck \\- conformance and fuzz harness for TPEG decoders and encoders\n"
          ".SH SYNOPSIS\n.B tpegcheck\n.I COMMAND\n.RI [ OPTION ]...\n.SH DESCRIPTION\n",
          out);
    write_text(out, cli_about);
    for (const cli_entry *entry = commands; entry->name; entry++)
        write_item(out, entry->name, entry->command->summary);

    fputs(".SH OPTIONS\nIn place of a command:\n", out);
    for (const cli_option *option = cli_program_options; option->name; option++)
        write_option(out, option);
    fputs(".PP\nAfter any command:\n", out);
    const cli_command plain = {0};
    for (size_t i = 0; cli_option_at(&plain, i); i++)
        write_option(out, cli_option_at(&plain, i));

    fputs(".SH COMMANDS\n", out);
    for (const cli_entry *entry = commands; entry->name; entry++)
        write_command(out, entry);
    fputs(".SH EXIT STATUS\n", out);
    write_text(out, cli_exit_statuses);
    fputs(".SH ENVIRONMENT\n", out);
    write_item(out, "NO_COLOR", "If set and not empty, output has no colour, even on a terminal.");
    fputs(".SH SEE ALSO\nThe manual, in\n.I share/doc/tpegcheck\nof the installation.\n", out);
}
