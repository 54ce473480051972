/* Reduces a C++ symbol to a name: `int ns::read<int>(char*) const a.cpp:4` to `ns::read`. */
#include "subject/trace_readers.h"

#include <string.h>

/* In the outline of a symbol, these stand for a parameter list and for a space within a name. */
#define PARAMETERS "\1"
#define INNER_SPACE "\2"

/* What follows the bracket that closes the one at the start. */
static const char *after_brackets(const char *text)
{
    const char open = *text, close = open == '<' ? '>' : open == '(' ? ')' : ']';
    for (int depth = 0; *text; text++) {
        depth += (*text == open) - (*text == close);
        if (!depth)
            return text + 1;
    }
    return text;
}

/* The length of the operator's name at the start, whose brackets need not pair up, or 0. */
static size_t operator_length(const char *text)
{
    const char *sign = trace_after(text, "operator");
    if (!sign)
        return 0;
    size_t length = trace_after(sign, "()") ? 2 : strspn(sign, "<>=+-*/%&|^~!,[]");
    if (*sign == ' ')
        length = 1 + trace_identifier(sign + 1);
    return length ? (size_t)(sign - text) + length : 0;
}

/* Leaves out whatever is in brackets, so that spaces part the return type, name and source. */
static void outline(const char *symbol, char *out)
{
    for (const char *at = symbol; *at;) {
        size_t length = at == symbol || strchr(": ", at[-1]) ? operator_length(at) : 0;
        if (length) {
            for (; length; length--, at++)
                *out++ = *at == ' ' ? *INNER_SPACE : *at;
            at += trace_after(at, " <") != NULL;
        } else if (trace_after(at, "(anonymous namespace)::")) {
            at = after_brackets(at) + strlen("::");
        } else if (*at == '<' || *at == '(' || trace_after(at, "[abi:")) {
            if (*at == '(')
                *out++ = *PARAMETERS;
            at = after_brackets(at);
        } else {
            *out++ = *at++;
        }
    }
    *out = '\0';
}

/* The word with the parameters. A C function has none, and no return type before it either. */
static const char *find_name(const char *words)
{
    for (const char *word = words; *word && *word != '/' && *word != '.';) {
        size_t length = strcspn(word, " "), bare = strcspn(word, " " PARAMETERS);
        if (bare && bare < length && !trace_after(word, "decltype"))
            return word;
        word = trace_unindented(word + length);
    }
    return words;
}

void trace_function_name(const char *symbol, char name[TRACE_MAX_LINE])
{
    char *out = name;
    outline(symbol, name);
    /* A dot starts the suffix of a compiler's copy, as in "parse.part.0". */
    for (const char *at = find_name(name); *at && *at != ' ' && *at != '.'; at++) {
        if (*at != *PARAMETERS)
            *out++ = *at == *INNER_SPACE ? ' ' : *at;
    }
    *out = '\0';
}
