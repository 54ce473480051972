/* Looks in a Python script for the `except` clause that handles an error. Indentation is enough. */
#include "subject/trace_readers.h"

#include "base/memory.h"

#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_SCRIPT = 4 * 1024 * 1024, MAX_NESTING = 20 };

/* The path comes from the subject's output, so it may name a device or a pipe. */
static char *read_script(const char *path, size_t *size)
{
    struct stat about;
    if (stat(path, &about) != 0 || !S_ISREG(about.st_mode) || about.st_size > MAX_SCRIPT)
        return NULL;
    int file = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (file < 0)
        return NULL;
    char *text = xcalloc((size_t)about.st_size + 1, 1);
    ssize_t got = read(file, text, (size_t)about.st_size);
    close(file);
    *size = got > 0 ? (size_t)got : 0;
    return text;
}

static bool has_word(const char *code, const char *word)
{
    while (*code && *code != '#') {
        size_t length = trace_identifier(code);
        const char *dot = memrchr(code, '.', length), *last = dot ? dot + 1 : code;
        if (length && trace_after(last, word) == code + length)
            return true;
        code += length ? length : 1;
    }
    return false;
}

static bool clause_catches(const char *code, const char *kind)
{
    const char *dot = strrchr(kind, '.');
    return trace_after(code, "except:") || has_word(code, "Exception") ||
           has_word(code, "BaseException") || has_word(code, dot ? dot + 1 : kind) ||
           (has_word(code, "LookupError") && trace_matches(kind, "IndexError|KeyError"));
}

/* Reads on from within the body of a `try` with this indentation. */
static bool try_catches(trace_lines *in, size_t indent, const char *kind)
{
    bool caught = false;
    while (trace_next(in)) {
        const char *code = trace_unindented(in->line);
        if (!*code || *code == '#')
            continue;
        if ((size_t)(code - in->line) <= indent) {
            if (caught || !trace_matches(code, "except[ :(*]*"))
                break;
            caught = clause_catches(code, kind);
        }
        if (caught && has_word(code, "raise"))
            return false;
    }
    return caught;
}

/* Reads up to the line, and gives the indentation of each `try` whose body holds it. */
static size_t find_tries(trace_lines *in, long line_number, size_t indents[MAX_NESTING])
{
    size_t count = 0;
    for (long number = 1;; number++) {
        const char *code = trace_unindented(in->line);
        size_t indent = (size_t)(code - in->line);
        while (*code && *code != '#' && count && indents[count - 1] >= indent)
            count--;
        if (trace_after(code, "try:") && count < MAX_NESTING)
            indents[count++] = indent;
        if (number >= line_number)
            return count;
        if (!trace_next(in))
            return 0;
    }
}

bool trace_script_catches(const char *path, long line_number, const char *kind)
{
    size_t size, indents[MAX_NESTING];
    char *text = read_script(path, &size);
    if (!text)
        return false;
    trace_lines in;
    trace_open(&in, text, text + size);
    size_t count = find_tries(&in, line_number, indents);
    const char *line = in.start;
    bool caught = false;
    while (count && !caught) {
        trace_open(&in, line, text + size);
        caught = try_catches(&in, indents[--count], kind);
    }
    free(text);
    return caught;
}
