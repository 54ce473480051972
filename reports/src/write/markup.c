/* Escapes for markup. Control characters and invalid bytes never get this far. */
#include <string.h>

#include "base/escape.h"
#include "report/words.h"
#include "write/forms.h"

enum {
    MAX_CELL = 200,
    /* GitHub drops a job summary of more than 1 MiB. The rest is room for a caller's own lines. */
    MAX_MARKDOWN = 1000 * 1000
};

void put_markup(const char *text, FILE *out)
{
    size_t size = strlen(text);
    for (const char *at = text; *at;) {
        size_t plain = strcspn(at, "<>&\"'[:");
        fwrite(at, 1, plain, out);
        at += plain;
        if (!*at)
            break;
        if (strchr("[:", *at) && !escape_is_ci_command(text, size, (size_t)(at - text)))
            putc(*at++, out);
        else
            fprintf(out, "&#%d;", *at++);
    }
}

/* Forges make links of addresses, @names and #numbers even after backslashes, and leave only code
 * alone. Its fence must be longer than any run of backticks in it, and a table cell ends at a bar.
 */
static void put_code_span(const char *text, FILE *out)
{
    if (!*text)
        return;
    size_t longest = 0;
    for (const char *at = strchr(text, '`'); at; at = strchr(at, '`')) {
        size_t run = strspn(at, "`");
        longest = run > longest ? run : longest;
        at += run;
    }
    for (size_t i = 0; i <= longest; i++)
        putc('`', out);
    fputs(longest ? " " : "", out);
    for (const char *at = text; *at; at++) {
        if (*at == '|')
            fputs(at > text && at[-1] == '\\' ? " \\" : "\\", out);
        putc(*at, out);
    }
    fputs(longest ? " " : "", out);
    for (size_t i = 0; i <= longest; i++)
        putc('`', out);
}

void put_code(const char *text, FILE *out)
{
    buffer shown = {0};
    escape_terminal(&shown, text, strlen(text));
    put_code_span(buffer_text(&shown), out);
    buffer_free(&shown);
}

void put_whole_cell(const char *text, FILE *out)
{
    fputs("| ", out);
    put_code(text, out);
    putc(' ', out);
}

void put_cell(memory_arena *scratch, const char *text, FILE *out)
{
    put_whole_cell(shorten(scratch, text, MAX_CELL), out);
}

void put_within_limit(const char *markdown, size_t size, FILE *out)
{
    size_t kept = size < MAX_MARKDOWN ? size : MAX_MARKDOWN;
    while (kept && kept < size && markdown[kept - 1] != '\n')
        kept--;
    fwrite(markdown, 1, kept, out);
    if (kept < size)
        fputs("\n**The rest is cut to fit a CI page.** `--format html` has all of it.\n", out);
}
