#include "cli/help.h"

#include "base/buffer.h"
#include "cli/options.h"

#include <stdlib.h>
#include <string.h>

enum { WIDTH = 80, COMMAND_COLUMN = 12, OPTION_COLUMN = 26 };

const char cli_about[] =
    "Finds where a TPEG decoder or encoder departs from the standards, and where it can be "
    "crashed. Each finding names the clause and comes with the bytes that show it.";

const char cli_exit_statuses[] = "0 if all is well, 1 if the subject or the input is at fault, "
                                 "2 if the command could not do its job.";

const cli_option cli_program_options[] = {
    {.name = "help", .help = "List the commands", .letter = 'h'},
    {.name = "version", .help = "Print the version"},
    {.name = "man-page", .help = "Print the man page"},
    {.name = "bash-completion", .help = "Print the completion script for bash"},
    {0},
};

/* Wraps one line of text. The cursor stands at `column`, and further lines start at `indent`. */
static void wrap_line(FILE *out, const char *text, size_t column, size_t indent)
{
    for (bool first = true; *text && *text != '\n'; first = false) {
        size_t length = strcspn(text, " \n");
        if (!first && column + 1 + length > WIDTH) {
            fprintf(out, "\n%*s", (int)indent, "");
            column = indent;
        } else if (!first) {
            fputc(' ', out);
            column++;
        }
        fwrite(text, 1, length, out);
        column += length;
        text += length + strspn(text + length, " ");
    }
    fputc('\n', out);
}

const char *cli_next_line(const char *text)
{
    const char *end = strchr(text, '\n');
    return end && end[1] ? end + 1 : NULL;
}

/* The cursor stands at `indent`. */
static void wrap(FILE *out, const char *text, size_t indent)
{
    for (const char *line = text; line; line = cli_next_line(line)) {
        if (line != text)
            fprintf(out, "%*s", (int)indent, "");
        if (*line == ' ')
            fprintf(out, "%.*s\n", (int)strcspn(line, "\n"), line);
        else
            wrap_line(out, line, indent, indent);
    }
}

static void write_row(FILE *out, const char *term, const char *text, size_t column)
{
    if (strlen(term) + 4 > column)
        fprintf(out, "  %s\n%*s", term, (int)column, "");
    else
        fprintf(out, "  %-*s", (int)column - 2, term);
    wrap(out, text, column);
}

static void write_option(FILE *out, const cli_option *option)
{
    char *synopsis = cli_option_synopsis(option), *help = cli_option_help(option);
    write_row(out, synopsis, help, OPTION_COLUMN);
    free(synopsis);
    free(help);
}

static void write_exit_statuses(FILE *out)
{
    const char *label = "Exit status: ";
    fprintf(out, "\n%s", label);
    wrap_line(out, cli_exit_statuses, strlen(label), 0);
}

void cli_write_overview(FILE *out, const cli_entry *commands)
{
    fputs("Usage: tpegcheck COMMAND [OPTION]...\n\n", out);
    wrap(out, cli_about, 0);
    fputs("\nCommands:\n", out);
    for (const cli_entry *entry = commands; entry->name; entry++)
        write_row(out, entry->name, entry->command->summary, COMMAND_COLUMN);
    fputs("\nIn place of a command:\n", out);
    for (const cli_option *option = cli_program_options; option->name; option++)
        write_option(out, option);
    fputs("\nExamples:\n"
          "  # Test any program that prints what it decodes from a file\n"
          "  tpegcheck run --exec 'mydecoder --dump {}'\n\n"
          "  # See the options of one command, with examples\n"
          "  tpegcheck run --help\n",
          out);
    write_exit_statuses(out);
}

char *cli_option_synopsis(const cli_option *option)
{
    buffer text = {0};
    if (option->letter)
        buffer_printf(&text, "-%c, ", option->letter);
    buffer_printf(&text, "--%s", option->name);
    if (option->value)
        buffer_printf(&text, " %s", option->choices ? option->choices : option->value);
    return buffer_take(&text);
}

char *cli_option_help(const cli_option *option)
{
    buffer text = {0};
    buffer_puts(&text, option->help);
    if (option->repeats && !strstr(option->help, "repeat"))
        buffer_puts(&text, " (repeatable)");
    return buffer_take(&text);
}

void cli_write_help(FILE *out, const cli_entry *entry)
{
    const cli_command *command = entry->command;
    for (const char *line = command->usage; line; line = cli_next_line(line))
        fprintf(out, "%-6s tpegcheck %s %.*s\n", line == command->usage ? "Usage:" : "",
                entry->name, (int)strcspn(line, "\n"), line);
    fputc('\n', out);
    wrap(out, command->description, 0);
    fputs("\nOptions:\n", out);
    for (size_t i = 0; cli_option_at(command, i); i++)
        write_option(out, cli_option_at(command, i));
    fputs("\nExamples:", out);
    for (const cli_example *example = command->examples; example->line; example++)
        fprintf(out, "\n  # %s\n  %s\n", example->purpose, example->line);
    write_exit_statuses(out);
}
