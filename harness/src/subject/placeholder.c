#include "subject/placeholder.h"

#include "base/escape.h"

#include <string.h>

/* `open` is the stack of quotes and parentheses that are not closed yet. */
static char innermost(const buffer *open)
{
    return (char)(open->size ? open->data[open->size - 1] : '\0');
}

static void track_quoting(buffer *open, char c, char previous)
{
    char inside = innermost(open);
    bool is_quote = c == '\'' || c == '"' || c == '`';
    bool opens = is_quote || c == '(';
    if (inside == '\'')
        opens = false;
    else if (inside == '"')
        opens = c == '`' || (c == '(' && previous == '$');
    if ((is_quote && c == inside) || (c == ')' && inside == '('))
        buffer_truncate(open, open->size - 1);
    else if (opens)
        buffer_putc(open, c);
}

static void add_path(const char *path, char inside, buffer *out)
{
    bool quoted = inside == '\'' || inside == '"';
    if (quoted)
        buffer_putc(out, inside);
    escape_shell(out, path);
    if (quoted)
        buffer_putc(out, inside);
}

bool placeholder_fill(const char *command, const char *path, buffer *out)
{
    buffer open = {0};
    bool found = false;
    char previous = '\0';
    for (const char *at = command; *at; at++) {
        if (strncmp(at, "{}", 2) == 0) {
            add_path(path, innermost(&open), out);
            found = true;
            at++;
        } else if (*at == '\\' && at[1] && innermost(&open) != '\'') {
            buffer_add(out, at++, 2);
        } else {
            track_quoting(&open, *at, previous);
            buffer_putc(out, *at);
        }
        previous = *at;
    }
    buffer_free(&open);
    return found;
}
