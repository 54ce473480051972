/* Plain text: colour, labels and wrapping. */
#include <stdarg.h>
#include <string.h>

#include "base/escape.h"
#include "base/memory.h"
#include "write/forms.h"

enum { PAGE_WIDTH = 100, LABEL_WIDTH = 10 };

text_ink result_ink(report_result result)
{
    static const text_ink inks[] = {[REPORT_PASS] = INK_GREEN,
                                    [REPORT_WARN] = INK_YELLOW,
                                    [REPORT_FAIL] = INK_RED,
                                    [REPORT_UNSUPPORTED] = INK_FAINT};
    return inks[result];
}

text_ink standing_ink(report_standing standing)
{
    static const text_ink inks[] = {[STANDING_MET] = INK_GREEN,
                                    [STANDING_FAILED] = INK_RED,
                                    [STANDING_WARNED] = INK_YELLOW,
                                    [STANDING_MOSTLY_UNJUDGED] = INK_PLAIN,
                                    [STANDING_ROBUSTNESS_ONLY] = INK_PLAIN,
                                    [STANDING_UNJUDGED] = INK_FAINT,
                                    [STANDING_OUT_OF_SCOPE] = INK_FAINT,
                                    [STANDING_NOT_TESTED] = INK_FAINT};
    return inks[standing];
}

text_ink verdict_ink(report_lab_verdict verdict)
{
    static const text_ink inks[] = {[LAB_PASS] = INK_GREEN,
                                    [LAB_LIMITED] = INK_GREEN,
                                    [LAB_INCONCLUSIVE] = INK_YELLOW,
                                    [LAB_FAIL] = INK_RED};
    return inks[verdict];
}

void print(const text_printer *printer, text_ink ink, const char *format, ...)
{
    static const char *const codes[] = {[INK_BOLD] = "1",
                                        [INK_FAINT] = "2",
                                        [INK_GREEN] = "32",
                                        [INK_YELLOW] = "33",
                                        [INK_RED] = "1;31"};
    bool coloured = printer->style.colour && ink != INK_PLAIN;
    if (coloured)
        fprintf(printer->out, "\033[%sm", codes[ink]);
    va_list arguments;
    va_start(arguments, format);
    char *text = xvprintf(format, arguments);
    va_end(arguments);
    buffer shown = {0};
    escape_terminal_lines(&shown, text, strlen(text));
    fputs(buffer_text(&shown), printer->out);
    buffer_free(&shown);
    free(text);
    if (coloured)
        fputs("\033[0m", printer->out);
}

/* How much of the text goes on a line. A word that is too long stays whole. */
static size_t line_length(const char *text, size_t room)
{
    size_t length = strcspn(text, " ");
    while (text[length]) {
        size_t longer = length + 1 + strcspn(text + length + 1, " ");
        if (longer > room)
            break;
        length = longer;
    }
    return length;
}

void print_entry(const text_printer *printer, int indent, const char *label, const char *text)
{
    int width = label ? LABEL_WIDTH : 0;
    for (; *text; label = "") {
        size_t length = line_length(text, (size_t)(PAGE_WIDTH - indent - width));
        print(printer, INK_FAINT, "%*s%-*s", indent, "", width, label ? label : "");
        print(printer, INK_PLAIN, "%.*s\n", (int)length, text);
        text += length + (text[length] == ' ');
    }
}
