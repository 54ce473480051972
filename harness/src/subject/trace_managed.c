/* The traces of Java, .NET and Node, which all list frames as `at FUNCTION`. */
#include "subject/trace_readers.h"

#include <string.h>

enum { MAX_MESSAGE_LINES = 100 };

/* `pkg.Class.method(File.java:7)`, perhaps after `module/`; or `Name.Space.Method(Int32 i)`. */
static void add_method(trace_stack *stack, const char *frame)
{
    const char *end = frame + strcspn(frame, " ("), *name = trace_file_name(frame, end);
    bool is_runtime = trace_matches(name, "java.*|javax.*|jdk.*|sun.*|com.sun.*|kotlin.*|scala.*|"
                                          "System.*|Microsoft.*|0x*");
    trace_add_frame(stack, name, (size_t)(end - name), is_runtime);
}

/* `[async] [new] NAME [as ALIAS] (PATH:LINE:COLUMN)`, or the place alone. */
static void add_script_frame(trace_stack *stack, const char *frame)
{
    if (trace_after(frame, "async "))
        frame += strlen("async ");
    bool is_runtime = trace_matches(frame, "node:*|*(node:*|internal/*|*(internal/*|"
                                           "*(<anonymous>)*|*(native)*|*(index [0-9]*");
    const char *place = strstr(frame, " ("), *alias = strstr(frame, " [as ");
    const char *end = alias ? alias : place, *column = strrchr(frame, ':');
    if (column && (!place || trace_search(frame, place, "<anonymous>"))) {
        end = column;
        frame = trace_file_name(place && place < end ? place + strlen(" (") : frame, end);
    }
    trace_add_frame(stack, frame, end ? (size_t)(end - frame) : strlen(frame), is_runtime);
}

static bool is_script_frame(const char *frame)
{
    return trace_matches(frame, "*:[0-9]*:[0-9]*|* (<anonymous>)*|* (native)*|* (index [0-9]*");
}

static void set_exception(trace_stack *stack, const char *line)
{
    trace_set_kind(stack, line, trace_identifier(line), line);
}

/* The exception that the line gives as the cause of the one before, or NULL. */
static const char *cause_in(const char *line)
{
    const char *cause = trace_after(line, "Caused by: ");
    if (!cause)
        cause = trace_after(trace_unindented(line), "[cause]: ");
    if (!cause)
        cause = trace_after(line, " ---> ");
    return cause && trace_matches(cause, "[A-Za-z]*") ? cause : NULL;
}

/* A wrapper is the same for every bug beneath it, so the deepest cause gives the name. */
static bool read_exception(trace_lines *in, const char *head, trace_stack *stack)
{
    int message_lines = 0;
    bool in_message = true;
    set_exception(stack, head);
    while (trace_next(in)) {
        const char *text = trace_unindented(in->line), *cause = cause_in(in->line);
        const char *frame = text > in->line ? trace_after(text, "at ") : NULL;
        if (cause) {
            set_exception(stack, cause);
            trace_go_inward(stack);
            in_message = true;
        } else if (frame) {
            /* Java indents the frames of a suppressed exception twice. */
            if (!trace_after(in->line, "\t\t"))
                (is_script_frame(frame) ? add_script_frame : add_method)(stack, frame);
            in_message = false;
        } else if (in_message ? ++message_lines > MAX_MESSAGE_LINES : text == in->line) {
            break;
        }
    }
    return *stack->kind;
}

bool trace_read_exception(trace_lines *in, trace_stack *stack)
{
    return read_exception(in, in->line, stack) && trace_has_frames(stack);
}

bool trace_read_java(trace_lines *in, trace_stack *stack)
{
    const char *thread = strstr(in->line, "Exception in thread \"");
    const char *head = thread ? strstr(thread, "\" ") : NULL;
    if (!head)
        return false;
    head += strlen("\" ");
    char after = head[trace_identifier(head)];
    return (!after || after == ':') && read_exception(in, head, stack);
}

/* The death of any thread but the main one leaves the exit status alone. */
bool trace_read_java_thread(trace_lines *in, trace_stack *stack)
{
    return !strstr(in->line, "Exception in thread \"main\"") && trace_read_java(in, stack) &&
           trace_has_frames(stack);
}

/* Mono puts the exception on the next line. */
bool trace_read_dotnet(trace_lines *in, trace_stack *stack)
{
    if (!trace_matches(in->line, "Unhandled [Ee]xception[.:]*"))
        return false;
    const char *head = trace_unindented(in->line + strlen("Unhandled exception."));
    if (!*head && trace_next(in))
        head = in->line;
    return read_exception(in, head, stack) && trace_has_frames(stack);
}

bool trace_read_node(trace_lines *in, trace_stack *stack)
{
    if (in->line[strspn(in->line, " \t^")])
        return false;
    while (trace_next(in) && !*in->line)
        continue;
    bool is_error = trace_matches(in->line, "*Error*|*Exception*") ||
                    trace_search(in->start, in->end, "\nNode.js v");
    return is_error && trace_read_exception(in, stack);
}

/* Where Node has no source to point at, as in JSON.parse, its version still follows the trace. */
bool trace_read_node_unmarked(trace_lines *in, trace_stack *stack)
{
    if (!trace_read_exception(in, stack))
        return false;
    while ((!*in->line || strcmp(in->line, "}") == 0) && trace_next(in))
        continue;
    return trace_after(in->line, "Node.js v") != NULL;
}

/* A thrown value that is not an Error has no stack. */
bool trace_read_node_footer(trace_lines *in, trace_stack *stack)
{
    static const char kind[] = "uncaught exception";
    trace_set_kind(stack, kind, strlen(kind), "");
    return trace_matches(in->line, "Node.js v[0-9]*");
}
