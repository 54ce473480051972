#include "base/escape.h"
#include "base/terminal.h"
#include "cli/cli.h"

#include <stdio.h>
#include <string.h>

int cli_error(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    terminal_vsay(format, arguments);
    va_end(arguments);
    return STATUS_ERROR;
}

int cli_usage_error(const cli_args *args, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    terminal_vsay(format, arguments);
    va_end(arguments);
    fprintf(stderr, "Try 'tpegcheck %s --help'.\n", args->entry->name);
    return STATUS_ERROR;
}

int cli_fail(const failure *why)
{
    cli_error("%s", why->message);
    for (const char *line = why->quoted; *line;) {
        size_t length = strcspn(line, "\n");
        buffer shown = {0};
        escape_terminal_lines(&shown, line, length);
        fprintf(stderr, "  | %s\n", buffer_text(&shown));
        buffer_free(&shown);
        line += length + (line[length] != '\0');
    }
    return STATUS_ERROR;
}
