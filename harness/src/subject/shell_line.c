#include "subject/shell_line.h"

#include "base/buffer.h"

#include <ctype.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define BLANKS " \t"
#define COMMAND_ENDS "|&;()\n"

typedef struct {
    memory_arena *arena;
    const json_t *assigned;
    const char *at;
    buffer word;
} line_reader;

const char *shell_variable(const json_t *assigned, const char *name)
{
    const char *value = json_string_value(json_object_get(assigned, name));
    return value ? value : getenv(name);
}

/* From an opening bracket or backtick to past its partner. */
static void skip_substitution(line_reader *reader)
{
    const char open = *reader->at++;
    const int close = open == '(' ? ')' : open == '{' ? '}' : open;
    for (size_t depth = 1; depth && *reader->at; reader->at++) {
        if (*reader->at == close)
            depth--;
        else if (*reader->at == open)
            depth++;
    }
    buffer_putc(&reader->word, SHELL_UNKNOWN);
}

static void put_variable(line_reader *reader, const char *name, bool quoted)
{
    const char *value = shell_variable(reader->assigned, name);
    /* Outside quotes, the shell would split it into words. */
    if (!value || (!quoted && strpbrk(value, BLANKS "\n*?[")))
        buffer_putc(&reader->word, SHELL_UNKNOWN);
    else
        buffer_puts(&reader->word, value);
}

/* What follows a $. */
static void read_expansion(line_reader *reader, bool quoted)
{
    bool braced = *reader->at == '{';
    const char *name = reader->at + braced;
    int length = 0;
    while (isalnum((unsigned char)name[length]) || name[length] == '_')
        length++;
    if (*reader->at == '(' || (braced && name[length] != '}')) {
        skip_substitution(reader);
        return;
    }
    put_variable(reader, arena_format(reader->arena, "%.*s", length, name), quoted);
    reader->at = name + length + braced;
}

/* One character, escape or expansion. `quote` is the quotation mark that is open, or 0. */
static void read_piece(line_reader *reader, char quote)
{
    char c = *reader->at;
    if (c == '`' && quote != '\'') {
        skip_substitution(reader);
        return;
    }
    reader->at++;
    if (c == '$' && quote != '\'') {
        read_expansion(reader, quote);
    } else if (c == '\\' && *reader->at &&
               (!quote || (quote == '"' && strchr("$`\"\\\n", *reader->at)))) {
        buffer_add(&reader->word, reader->at, *reader->at != '\n');
        reader->at++;
    } else if (!quote && (c == '*' || c == '?')) {
        buffer_putc(&reader->word, SHELL_UNKNOWN);
    } else {
        buffer_putc(&reader->word, c);
    }
}

static const char *read_word(line_reader *reader)
{
    char quote = 0;
    buffer_truncate(&reader->word, 0);
    if (strncmp(reader->at, "~/", 2) == 0) {
        put_variable(reader, "HOME", true);
        reader->at++;
    }
    while (*reader->at && (quote || !strchr(BLANKS COMMAND_ENDS "<>", *reader->at))) {
        if (quote && *reader->at == quote) {
            quote = 0;
            reader->at++;
        } else if (!quote && strchr("'\"", *reader->at)) {
            quote = *reader->at++;
        } else {
            read_piece(reader, quote);
        }
    }
    return arena_format(reader->arena, "%s", buffer_text(&reader->word));
}

/* Such as `<file` or `2>&1`. */
static bool skip_redirection(line_reader *reader)
{
    const char *sign = reader->at + strspn(reader->at, "0123456789");
    if (*sign != '<' && *sign != '>')
        return false;
    sign += strspn(sign, "<>");
    sign += *sign == '&' || *sign == '|';
    reader->at = sign + strspn(sign, BLANKS);
    read_word(reader);
    return true;
}

const char **shell_next_command(memory_arena *arena, const json_t *assigned, const char **line)
{
    line_reader reader = {.arena = arena, .assigned = assigned, .at = *line};
    const char **words = arena_array(arena, strlen(*line) + 1, sizeof *words);
    size_t count = 0;
    while (*reader.at && !strchr(COMMAND_ENDS, *reader.at)) {
        if (strchr(BLANKS, *reader.at))
            reader.at++;
        else if (strncmp(reader.at, "\\\n", 2) == 0)
            reader.at += 2;
        else if (*reader.at == '#')
            reader.at += strcspn(reader.at, "\n");
        else if (!skip_redirection(&reader))
            words[count++] = read_word(&reader);
    }
    buffer_free(&reader.word);
    *line = reader.at + (*reader.at != '\0');
    return words;
}

static bool is_binary(const char *path)
{
    char start[4] = "";
    int file = access(path, X_OK) == 0 ? open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK) : -1;
    bool is_elf = file >= 0 && read(file, start, sizeof start) == sizeof start &&
                  memcmp(start, "\177ELF", sizeof start) == 0;
    if (file >= 0)
        close(file);
    return is_elf;
}

static bool is_on_path(memory_arena *arena, const char *name)
{
    for (const char *at = getenv("PATH"); at && *at; at += *at == ':') {
        int length = (int)strcspn(at, ":");
        const char *path = arena_format(arena, "%.*s/%s", length, at, name);
        if (length == 0 || access(path, X_OK) == 0)
            return length > 0 && is_binary(path);
        at += length;
    }
    return false;
}

const char **shell_plain_command(memory_arena *arena, const char *line)
{
    for (const char *at = line; *at; at++)
        if (!isalnum((unsigned char)*at) && !strchr(" /._-+,:=@", *at))
            return NULL;
    const char **words = shell_next_command(arena, NULL, &line);
    /* A shell has its own of these. */
    if (!words[0] || strchr(words[0], '=') ||
        strstr(" echo false kill printf pwd test time true ",
               arena_format(arena, " %s ", words[0])))
        return NULL;
    return (strchr(words[0], '/') ? is_binary(words[0]) : is_on_path(arena, words[0])) ? words
                                                                                       : NULL;
}
