#include "base/escape.h"
#include "base/memory.h"
#include "cli/cli.h"

#include <stdio.h>
#include <string.h>

__attribute__((format(printf, 1, 0))) static void print_error(const char *format, va_list arguments)
{
    char *message = xvprintf(format, arguments);
    buffer shown = {0};
    /* A message has several lines only by its own design, and never by what it quotes. */
    if (strchr(format, '\n'))
        escape_terminal_lines(&shown, message, strlen(message));
    else
        escape_terminal(&shown, message, strlen(message));
    fflush(stdout); /* so that results and errors reach a shared log in order */
    fprintf(stderr, "tpegcheck: %s\n", shown.data);
    buffer_free(&shown);
    free(message);
}

int cli_error(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_error(format, arguments);
    va_end(arguments);
    return CLI_ERROR;
}

int cli_usage_error(const cli_args *args, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_error(format, arguments);
    va_end(arguments);
    fprintf(stderr, "Try 'tpegcheck %s --help'.\n", args->entry->name);
    return CLI_ERROR;
}
