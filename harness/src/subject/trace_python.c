/* Python's tracebacks. A program that logs one prints the same as the interpreter does, but a
 * traceback starts at the frame that caught the error, and that tells the two apart. */
#include "subject/trace_readers.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    UNCAUGHT = 1,
    FLUSH_FAILED = 120, /* replaces any other exit status */
    MAX_NESTING = 8     /* of causes, and of exception groups */
};

static const char head[] = "Traceback (most recent call last):";

typedef struct {
    const char *path, *function;
    long line_number;
} frame;

typedef struct {
    const char *end;
    bool was_raised; /* by a `raise` of the program's own */
} block;

/* Takes off the margin that the lines of an exception group have. */
static char *without_margin(char *line)
{
    char *bar = line + strspn(line, " ");
    return bar > line && bar[0] == '|' && bar[1] == ' ' ? bar + 2 : line;
}

/* Cuts up `  File "PATH", line N, in FUNCTION`. */
static bool parse_frame(char *line, frame *out)
{
    line = without_margin(line);
    out->path = trace_after(line, "  File \"");
    char *rest = out->path ? strstr(out->path, "\", line ") : NULL;
    if (!rest)
        return false;
    *rest = '\0';
    out->line_number = strtol(rest + strlen("\", line "), &rest, 10);
    out->function = trace_after(rest, ", in ");
    return out->function != NULL;
}

/* A decoder may well be installed in site-packages. */
static bool is_library(const char *path)
{
    return trace_matches(path, "<frozen *|*/lib*/python[23]*/*|*/lib*/pypy*/*|*\\Lib\\*") &&
           !trace_matches(path, "*site-packages*|*dist-packages*");
}

/* The outermost frame of the traceback at `at`. False for the members of a group. */
static bool open_block(trace_lines *in, const char *at, const char *end, frame *outermost)
{
    trace_open(in, at, end - at > TRACE_MAX_LINE ? at + TRACE_MAX_LINE : end);
    return trace_next(in) && !trace_after(in->line, "    ") && parse_frame(in->line, outermost);
}

/* The next head that ends its line, or NULL. */
static const char *find_head(const char *at, const char *end)
{
    while ((at = trace_search(at, end, head))) {
        const char *after = at + strlen(head);
        if (end - after > 1 && (after[0] == '\n' || (after[0] == '\r' && after[1] == '\n')))
            break;
        at = after;
    }
    return at;
}

/* From a traceback's head to the line that names the exception. */
static void skip_frames(trace_lines *in)
{
    while (trace_next(in) && *without_margin(in->line) == ' ')
        continue;
}

static bool read_frames(const char *start, const char *end, trace_stack *stack)
{
    char name[TRACE_MAX_LINE];
    trace_lines in;
    frame next;
    bool is_own = false, was_raised = false;
    trace_open(&in, end - start > TRACE_WINDOW ? end - TRACE_WINDOW : start, end);
    while (trace_next(&in)) {
        if (!parse_frame(in.line, &next)) {
            was_raised |= is_own && trace_after(without_margin(in.line), "    raise ");
            continue;
        }
        const char *file = trace_file_name(next.path, next.path + strlen(next.path));
        (void)snprintf(name, sizeof name, "%s:%s", file, next.function);
        is_own = !is_library(next.path);
        was_raised = false;
        trace_go_inward(stack);
        trace_add_frame(stack, name, strlen(name), !is_own);
    }
    return was_raised;
}

/* From the line that names a group to the first line of its first member. */
static bool enter_group(trace_lines *in)
{
    while (without_margin(in->line) != in->line)
        trace_next(in);
    return trace_after(trace_unindented(in->line), "+-+-") && trace_next(in);
}

/* Adds the traceback at `at` to the inner end of the stack. A group is named by its first member.
 */
static block read_block(const char *at, const char *end, trace_stack *stack)
{
    trace_lines in;
    block read = {0};
    trace_open(&in, at, end);
    for (int depth = 0; depth < MAX_NESTING; depth++) {
        if (strstr(in.line, head)) {
            const char *start = in.start;
            skip_frames(&in);
            read.was_raised = read_frames(start, in.start, stack);
        }
        const char *error = without_margin(in.line);
        trace_set_kind(stack, error, strcspn(error, ": "), error);
        read.end = in.next;
        if (!enter_group(&in))
            break;
    }
    return read;
}

static bool follows(const char *text, const char *at, const char *sentence)
{
    enum { REACH = 100 }; /* the sentence, an empty line, and what precedes the head of a group */
    return trace_search(at - text > REACH ? at - REACH : text, at, sentence) != NULL;
}

/* The last traceback that starts before `before`, or NULL. */
static const char *last_block(const char *text, const char *before)
{
    const char *last = NULL;
    trace_lines in;
    frame outermost;
    for (; (text = find_head(text, before)); text++) {
        if (open_block(&in, text, before, &outermost))
            last = text;
    }
    return last;
}

/* An error that only wraps another is the same for every bug beneath it, so the cause gives the
 * name. An error that a handler ran into is a bug of its own. */
static trace_verdict read_chain(const char *text, const char *at, const char *end, trace *found)
{
    trace_stack stack = {0};
    block read = read_block(at, end, &stack);
    for (int depth = 0; depth < MAX_NESTING && !stack.is_closed_pipe; depth++) {
        bool wraps = follows(text, at, "direct cause of the following exception:") ||
                     (read.was_raised && follows(text, at, "another exception occurred:"));
        const char *cause = wraps ? last_block(text, at) : NULL;
        if (!cause)
            break;
        read = read_block(cause, at, &stack);
        at = cause;
    }
    if (!*stack.kind)
        return TRACE_NONE;
    if (stack.is_closed_pipe)
        return TRACE_CLOSED_PIPE;
    /* The rest of a long message is worth quoting, but later output must not displace the trace. */
    enum { TRAILER = 300 };
    end = end - read.end > TRAILER ? read.end : end;
    *found = (trace){.text = at, .size = (size_t)(end - at), .innermost_last = true};
    trace_sign(&stack, found);
    return TRACE_CRASH;
}

/* A traceback that starts in a script's top level may have been caught there. Only the source
 * shows that, since anything may be printed after either kind. */
static bool was_caught(const char *at, const char *end)
{
    trace_lines first, in;
    frame outermost;
    if (!open_block(&first, at, end, &outermost))
        return false;
    trace_open(&in, at, end);
    skip_frames(&in);
    char *kind = without_margin(in.line);
    kind[strcspn(kind, ": ")] = '\0';
    return trace_script_catches(outermost.path, outermost.line_number, kind);
}

static bool starts_thread(const frame *outermost)
{
    return strstr(outermost->function, "_bootstrap") &&
           trace_matches(outermost->path, "*threading.py|*multiprocessing?process.py");
}

static bool starts_program(const frame *outermost)
{
    return strcmp(outermost->function, "<module>") == 0 ||
           strcmp(outermost->function, "_run_module_as_main") == 0;
}

trace_verdict trace_find_python(const char *text, size_t size, int ending, trace *found)
{
    const char *end = text + size, *last = NULL;
    bool failed = ending == UNCAUGHT || ending == FLUSH_FAILED;
    trace_verdict verdict = TRACE_NONE;
    trace_lines in;
    frame outermost;
    int threads = 0;
    for (const char *at = text; (at = find_head(at, end)); at++) {
        bool opens = open_block(&in, at, end, &outermost);
        if (opens && starts_thread(&outermost) && threads++ < TRACE_MAX_TRIES) {
            verdict = read_chain(text, at, end, found);
            if (verdict == TRACE_CRASH)
                return verdict;
        } else if (opens && (ending == TRACE_ADMITTED || (failed && starts_program(&outermost)))) {
            last = at;
        }
    }
    if (!last || (failed && was_caught(last, end)))
        return verdict;
    return read_chain(text, last, end, found);
}
