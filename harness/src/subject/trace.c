#include "subject/trace.h"

#include "base/memory.h"

#include <regex.h>
#include <stdio.h>
#include <string.h>

enum {
    WINDOW = 16384,  /* bytes of a trace that are read */
    MAX_ANCHORS = 8, /* tried in one output, for each runtime */
    MAX_NAME = 76,
    ANY_ENDING = -10, /* a sanitizer may let the program go on */
    ANY_FAILURE = -11
};

typedef struct {
    const char *anchor; /* a literal in the trace's first line */
    const char *head;   /* group 1 is the kind of error, unless `kind` gives it */
    const char *kind;
    const char *frame;   /* group 1 names a frame, innermost first; NULL if it prints none */
    const char *library; /* matches the line of a frame that is not the program's own */
    int ending;          /* the exit status that goes with it; a signal always does */
    bool needs_frame;    /* the head alone could be a program's own message */
} runtime;

#define AT_FRAME "^[ \t]+at ([^ (\n]+).*"

static const runtime runtimes[] = {
    {"Sanitizer: ", "[RG]: ([A-Za-z]+Sanitizer: [A-Za-z-]+( [a-np-z][a-z-]+)*)", NULL,
     "^ +#[0-9]+ 0x[0-9a-f]+ in ([^ (\n]+).*",
     " in (__|operator |(mem(cpy|move|set|cmp)|str[a-z]{3,4}|[cm]alloc|realloc|free) )", ANY_ENDING,
     false},
    {": runtime error: ", ":[0-9]+: (runtime error): ", "undefined behaviour",
     "([^ /:\n]+:[0-9]+):[0-9]+: runtime error", NULL, ANY_ENDING, true},
    /* Java */
    {"Exception in thread \"", "^Exception in thread \".*\" ([A-Za-z_][A-Za-z0-9_.$]+)(:|\r?$)",
     NULL, AT_FRAME, "at (java|jdk|sun)\\.", ANY_FAILURE, false},
    /* .NET and Mono */
    {"Unhandled ", "^Unhandled [Ee]xception[.:][ \r\n]*([A-Za-z0-9_.]+)", NULL, AT_FRAME,
     "at System\\.", ANY_FAILURE, true},
    /* Node points at the source, which console.error does not. */
    {"^\n", "\\^\n+([A-Za-z]*(Error|Exception))", NULL, AT_FRAME, "[ (]node:|\\(<anonymous>\\)",
     ANY_FAILURE, true},
    {"Node.js v", "^(Node.js) v[0-9]", "uncaught exception", NULL, NULL, ANY_FAILURE, false},
    /* Go */
    {"panic: ", "^(panic(: runtime error:( [a-z]+)+)?)", NULL, "^([a-z][^ \t\n]*)\\(.*\\)$",
     "^(runtime[./]|panic\\()", ANY_FAILURE, true},
    {"fatal error: ", "^(fatal error:( [a-z]+)+)", NULL, "^([a-z][^ \t\n]*)\\(.*\\)$",
     "^runtime[./]", ANY_FAILURE, true},
    /* Rust prints the same for a panic that is caught. */
    {" panicked at ", "^thread .* (panic)ked at ", NULL, "([^ /\n]+\\.rs:[0-9]+)", NULL, 101,
     false},
    /* C++ with libstdc++ and with libc++, and C */
    {"terminate called after", "an instance of '([^'\n]+)'", NULL, NULL, NULL, TRACE_KILLED, false},
    {"uncaught exception of", "of type ([A-Za-z0-9_:]*[A-Za-z0-9_])", NULL, NULL, NULL,
     TRACE_KILLED, false},
    {": Assertion ", "(Assertion) .* failed", "failed assertion", "([^ /:\n]+:[0-9]+): ", NULL,
     TRACE_KILLED, true},
};

/* Finds the whole match and its first two groups. */
static bool search(const char *pattern, const char *text, regmatch_t groups[3])
{
    regex_t compiled;
    if (regcomp(&compiled, pattern, REG_EXTENDED | REG_NEWLINE) != 0)
        out_of_memory();
    bool found = regexec(&compiled, text, 3, groups, 0) == 0;
    regfree(&compiled);
    return found;
}

static void copy_group(const char *text, regmatch_t group, char name[MAX_NAME])
{
    (void)snprintf(name, MAX_NAME, "%.*s", (int)(group.rm_eo - group.rm_so), text + group.rm_so);
}

/* The innermost frame of the program's own, or failing that the innermost of all. */
static bool find_frame(const runtime *source, const char *text, char name[MAX_NAME])
{
    regmatch_t groups[3], unused[3];
    bool found = false, own = false;
    for (; !own && source->frame && search(source->frame, text, groups); text += groups[0].rm_eo) {
        char *line = xmemdup(text + groups[0].rm_so, (size_t)(groups[0].rm_eo - groups[0].rm_so));
        own = !source->library || !search(source->library, line, unused);
        if (own || !found)
            copy_group(text, groups[1], name);
        found = true;
        free(line);
    }
    return found;
}

static void sign(trace *found, const char *kind, const char *frame)
{
    (void)snprintf(found->signature, sizeof found->signature, "%s%s%s", kind, *frame ? " in " : "",
                   frame);
}

static bool read_trace(const runtime *source, trace *found)
{
    char *text = xmemdup(found->text, found->size < WINDOW ? found->size : WINDOW);
    char kind[MAX_NAME], frame[MAX_NAME] = "";
    regmatch_t groups[3];
    bool is_trace = search(source->head, text, groups) &&
                    (find_frame(source, text, frame) || !source->needs_frame);
    if (is_trace) {
        copy_group(text, groups[1], kind);
        sign(found, source->kind ? source->kind : kind, frame);
    }
    free(text);
    return is_trace;
}

static bool ending_fits(int expected, int ending)
{
    return expected == ANY_ENDING || ending < 0 || ending == expected ||
           (expected == ANY_FAILURE && ending != 0);
}

static bool find_runtime(const runtime *source, const char *text, size_t size, trace *found)
{
    const char *end = text + size, *at = text;
    size_t length = strlen(source->anchor);
    for (int tries = 0; tries < MAX_ANCHORS; tries++, at += length) {
        at = memmem(at, (size_t)(end - at), source->anchor, length);
        if (!at)
            break;
        const char *line = at;
        while (line > text && line[-1] != '\n' && line[-1] != '\0' && at - line < WINDOW / 2)
            line--;
        *found = (trace){.text = line, .size = (size_t)(end - line)};
        if (read_trace(source, found))
            return true;
    }
    return false;
}

static const char *next_line(const char *text)
{
    text += strcspn(text, "\n");
    return *text ? text + 1 : text;
}

/* From `  File "PATH", line N, in FUNCTION` to FILE:FUNCTION. */
static void read_python_frame(const char *line, char frame[MAX_NAME])
{
    char *copy = xmemdup(line, strcspn(line, "\r\n"));
    regmatch_t groups[3];
    if (search("([^\"/\\\\]+)\", line [0-9]+, in (.+)", copy, groups)) {
        copy[groups[1].rm_eo] = '\0';
        (void)snprintf(frame, MAX_NAME, "%s:%s", copy + groups[1].rm_so, copy + groups[2].rm_so);
    }
    free(copy);
}

/* traceback.print_exc prints what the interpreter does. The interpreter's own trace differs in
 * that it starts at the top level, is the last thing printed, and comes with status 1. */
static bool find_python(const char *text, size_t size, int ending, trace *found)
{
    static const char head[] = "Traceback (most recent call last):", file[] = "  File \"";
    const char *end = text + size, *start = NULL, *outermost = NULL, *innermost = NULL, *line;
    char frame[MAX_NAME] = "", kind[MAX_NAME];
    if (ending != 1 && ending != TRACE_ADMITTED)
        return false;
    for (line = text; (line = memmem(line, (size_t)(end - line), head, strlen(head))); line++)
        start = line;
    if (!start)
        return false;
    for (line = next_line(start); *line == ' '; line = next_line(line)) {
        if (strncmp(line, file, strlen(file)) == 0) {
            outermost = outermost ? outermost : line;
            innermost = line;
        }
    }
    if (!innermost)
        return false;
    read_python_frame(outermost, frame);
    const char *rest = next_line(line);
    bool uncaught = (strstr(frame, ":<module>") || strstr(frame, ":_run_module_as_main")) &&
                    rest[strspn(rest, "\r\n")] == '\0';
    if (!uncaught && ending != TRACE_ADMITTED)
        return false;
    read_python_frame(innermost, frame);
    (void)snprintf(kind, sizeof kind, "%.*s", (int)strcspn(line, ": \r\n"), line);
    *found = (trace){.text = start, .size = (size_t)(end - start), .innermost_last = true};
    sign(found, kind, frame);
    return true;
}

bool trace_find(const char *text, size_t size, int ending, trace *found)
{
    for (size_t i = 0; i < sizeof runtimes / sizeof *runtimes; i++) {
        if (ending_fits(runtimes[i].ending, ending) &&
            find_runtime(&runtimes[i], text, size, found))
            return true;
    }
    return find_python(text, size, ending, found);
}
