#include "subject/trace.h"

#include "subject/trace_readers.h"

#include <string.h>

enum {
    ANY_ENDING = -10, /* the program may go on */
    ANY_FAILURE = -11,
    RUST_PANIC = 101
};

typedef struct {
    const char *anchor; /* a literal in the trace's first line */
    trace_reader *read;
    int ending; /* the exit status that goes with it; a signal always does */
} runtime;

static const runtime runtimes[] = {
    {"Sanitizer: ", trace_read_sanitizer, ANY_ENDING},
    {": runtime error: ", trace_read_undefined, ANY_ENDING},
    {"Exception in thread \"", trace_read_java_thread, ANY_ENDING},
    {"Exception in thread \"", trace_read_java, ANY_FAILURE},
    {"Unhandled ", trace_read_dotnet, ANY_FAILURE},
    /* Node points at the source, which console.error does not. */
    {"^\n", trace_read_node, ANY_FAILURE},
    {"Error: ", trace_read_node_unmarked, ANY_FAILURE},
    {"panic: ", trace_read_go, ANY_FAILURE},
    {"fatal error: ", trace_read_go, ANY_FAILURE},
    {" has overflowed its stack", trace_read_rust_overflow, TRACE_KILLED},
    /* Rust prints the same for a panic that is caught. */
    {" panicked at ", trace_read_rust, RUST_PANIC},
    {"terminate called after", trace_read_terminate, TRACE_KILLED},
    {"uncaught exception of", trace_read_terminate, TRACE_KILLED},
    {": Assertion ", trace_read_assertion, TRACE_KILLED},
};

/* What is left to go by when no other trace can be read. */
static const runtime node_footer = {"Node.js v", trace_read_node_footer, ANY_FAILURE};

static bool ending_fits(int expected, int ending)
{
    return expected == ANY_ENDING || ending < 0 || ending == expected ||
           (expected == ANY_FAILURE && ending != 0);
}

/* The anchors that are worth a try, best first. Where a program goes on, the first error may be
 * the cause of the rest. Where it does not, only the last can have ended it. */
static size_t find_anchors(const runtime *source, const char *text, const char *end,
                           const char *anchors[TRACE_MAX_TRIES])
{
    bool first_is_best = source->ending == ANY_ENDING;
    const char *ring[TRACE_MAX_TRIES];
    size_t seen = 0;
    for (; (text = trace_search(text, end, source->anchor)); text++) {
        ring[seen++ % TRACE_MAX_TRIES] = text;
        if (first_is_best && seen == TRACE_MAX_TRIES)
            break;
    }
    size_t count = seen < TRACE_MAX_TRIES ? seen : TRACE_MAX_TRIES;
    for (size_t i = 0; i < count; i++)
        anchors[i] = ring[(first_is_best ? i : seen - 1 - i) % TRACE_MAX_TRIES];
    return count;
}

static trace_verdict read_trace(trace_reader *read, const char *line, const char *end, trace *found,
                                bool *is_echo)
{
    trace_lines in;
    trace_stack stack = {0};
    trace_open(&in, line, end - line > TRACE_WINDOW ? line + TRACE_WINDOW : end);
    if (!read(&in, &stack))
        return TRACE_NONE;
    *is_echo = stack.is_echo;
    if (stack.is_closed_pipe)
        return TRACE_CLOSED_PIPE;
    const char *quote_end = stack.quote_end ? stack.quote_end : end;
    *found = (trace){.text = line, .size = (size_t)(quote_end - line)};
    trace_sign(&stack, found);
    return TRACE_CRASH;
}

static trace_verdict find_runtime(const runtime *source, const char *text, const char *end,
                                  int ending, trace *found)
{
    const char *anchors[TRACE_MAX_TRIES];
    size_t count =
        ending_fits(source->ending, ending) ? find_anchors(source, text, end, anchors) : 0;
    trace_verdict verdict = TRACE_NONE;
    for (size_t i = 0; i < count; i++) {
        const char *line = anchors[i];
        while (line > text && line[-1] != '\n' && line[-1] != '\0' &&
               anchors[i] - line < TRACE_MAX_LINE / 2)
            line--;
        bool is_echo = false;
        trace_verdict next = read_trace(source->read, line, end, found, &is_echo);
        if (next == TRACE_NONE)
            continue;
        verdict = next;
        if (!is_echo && (verdict == TRACE_CRASH || source->ending != ANY_ENDING))
            break;
    }
    return verdict;
}

trace_verdict trace_find(const char *text, size_t size, int ending, trace *found)
{
    const char *end = text + size;
    bool closed_pipe = false, is_echo;
    for (size_t i = 0; i < sizeof runtimes / sizeof *runtimes; i++) {
        trace_verdict verdict = find_runtime(&runtimes[i], text, end, ending, found);
        if (verdict == TRACE_CRASH)
            return verdict;
        closed_pipe |= verdict == TRACE_CLOSED_PIPE;
    }
    trace_verdict verdict = trace_find_python(text, size, ending, found);
    if (verdict != TRACE_NONE)
        return verdict;
    if (closed_pipe)
        return TRACE_CLOSED_PIPE;
    if (ending == TRACE_ADMITTED)
        return read_trace(trace_read_exception, text, end, found, &is_echo);
    return find_runtime(&node_footer, text, end, ending, found);
}
