#include "base/terminal.h"

#include "base/escape.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define CLEAR_LINE "\r\033[K"

static _Atomic bool shows_progress;

bool terminal_is_interactive(FILE *stream)
{
    const char *kind = getenv("TERM");
    return isatty(fileno(stream)) && !(kind && strcmp(kind, "dumb") == 0);
}

bool terminal_has_colour(FILE *stream)
{
    const char *no_colour = getenv("NO_COLOR");
    return terminal_is_interactive(stream) && !(no_colour && *no_colour);
}

size_t terminal_width(FILE *stream)
{
    struct winsize size = {0};
    return ioctl(fileno(stream), TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

void terminal_vsay(const char *format, va_list arguments)
{
    char *message = xvprintf(format, arguments);
    buffer shown = {0};
    /* A message has several lines only by its own design, and never by what it quotes. */
    if (strchr(format, '\n'))
        escape_terminal_lines(&shown, message, strlen(message));
    else
        escape_terminal(&shown, message, strlen(message));
    fflush(stdout); /* so that results and errors reach a shared log in order */
    fprintf(stderr, "%stpegcheck: %s\n", shows_progress ? CLEAR_LINE : "", shown.data);
    shows_progress = false;
    buffer_free(&shown);
    free(message);
}

void terminal_say(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    terminal_vsay(format, arguments);
    va_end(arguments);
}

void terminal_progress(const char *format, ...)
{
    va_list arguments;
    if (!terminal_is_interactive(stderr))
        return;
    va_start(arguments, format);
    char *line = xvprintf(format, arguments);
    va_end(arguments);
    buffer shown = {0};
    escape_terminal(&shown, line, strlen(line));
    fprintf(stderr, CLEAR_LINE "%.*s", (int)terminal_width(stderr) - 1, buffer_text(&shown));
    buffer_free(&shown);
    shows_progress = *line != '\0';
    free(line);
}
