/* Escapes for markup. Control characters and invalid bytes never get this far. */
#include <string.h>

#include "report/words.h"
#include "write/forms.h"

enum { MAX_CELL = 200 };

void put_markup(const char *text, FILE *out)
{
    while (*text) {
        size_t plain = strcspn(text, "<>&\"'");
        fwrite(text, 1, plain, out);
        text += plain;
        if (*text)
            fprintf(out, "&#%d;", *text++);
    }
}

/* Forges make links of addresses, @names and #numbers even after backslashes, and leave only code
 * alone. Its fence must be longer than any run of backticks in it, and a table cell ends at a bar.
 */
static void put_code(const char *text, FILE *out)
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
