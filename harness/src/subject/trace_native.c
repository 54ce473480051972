/* The traces of C and C++: sanitizer reports, uncaught exceptions and failed assertions. */
#include "subject/trace_readers.h"

#include <ctype.h>
#include <string.h>

enum { MAX_LINES_BEFORE_STACK = 8 };

static const char runtime_names[] =
    "__*|_IO_*|_start|_Unwind_*|_ZS[a-z]*|_ZNS[a-z]*|_ZNKS[a-z]*|std::*|core::*|alloc::*|"
    "operator new*|operator delete*|printf_common|scanf_common|*Interceptor*|wrapped_qsort*|"
    "start_thread|asan_thread_start|fuzzer::*";

static const char runtime_places[] =
    "*libsanitizer/*|*compiler-rt/*|*san_*.cpp.o*|*/include/c++/*|* /usr/include/*|"
    "*libstdc++*|*/libc++*|*/libgcc*|*/lib[almt]san.so*|*/libubsan.so*|*/libclang_rt*|"
    "*/lib[cm].so*|*/lib[cm]-2.*|*/libpthread*|*/ld-linux*|*/ld-musl*|*/rustc/*|"
    "*../sysdeps/*|*[ /]csu/*|*[ /]nptl/*|*[ /]libio/*|*[ /]stdio-common/*|"
    "* stdlib/*|* ./stdlib/*|* malloc/malloc.c*|* ./malloc/malloc.c*";

/* Clang links its stand-ins for these into the program, where only the name gives them away. */
static const char intercepted_names[] =
    "mem???|mem????|memalign|posix_memalign|aligned_alloc|[cmv]alloc|realloc*|free|bcmp|bcopy|"
    "bzero|str???|str????|strto[dl]l|strtoull|str*casecmp|strcasestr|strftime|strptime|wcs*|"
    "mbs*|ato[il]|atoll|*printf|*scanf|puts|fputs|fgets|getline|getdelim|fread|fwrite|fopen|"
    "fclose|fflush|read|write|pread|pwrite|recv|send|qsort|qsort_r|bsearch|iconv|abort|raise|"
    "pthread_*|gmtime*|localtime*|mktime";

/* Of `#1 0x55bd3d430309 in SYMBOL SOURCE`, the symbol onwards. ThreadSanitizer prints no address.
 */
static const char *frame_symbol(const char *line)
{
    const char *at = trace_unindented(line);
    if (at == line || *at != '#' || !isdigit((unsigned char)at[1]))
        return NULL;
    at = trace_unindented(at + strcspn(at, " "));
    if (trace_after(at, "0x"))
        at = trace_unindented(at + strcspn(at, " "));
    return trace_after(at, "in ") ? at + strlen("in ") : at;
}

static bool is_runtime_frame(const char *name, const char *symbol)
{
    return trace_matches(name, runtime_names) || trace_matches(symbol, runtime_places) ||
           (!trace_matches(symbol, "*:[0-9]*") && trace_matches(name, intercepted_names));
}

/* Only the first stack: the others tell where memory came from, or of further leaks. If the stack
 * already has a place in the source, that stands for the innermost function. */
static void read_stack(trace_lines *in, trace_stack *stack)
{
    char name[TRACE_MAX_LINE];
    bool has_place = stack->count > 0;
    for (int skipped = 0; trace_next(in) && !frame_symbol(in->line); skipped++) {
        if (skipped == MAX_LINES_BEFORE_STACK || strstr(in->line, ": runtime error: "))
            return;
    }
    for (const char *symbol; (symbol = frame_symbol(in->line)); trace_next(in)) {
        trace_function_name(symbol, name);
        bool is_runtime = is_runtime_frame(name, symbol);
        if (has_place && !is_runtime)
            has_place = false;
        else
            trace_add_frame(stack, name, strlen(name), is_runtime);
    }
}

bool trace_read_sanitizer(trace_lines *in, trace_stack *stack)
{
    const char *label = strstr(in->line, "ERROR: ");
    if (!label && !(label = strstr(in->line, "WARNING: ")))
        return false;
    const char *tool = label + strcspn(label, " ") + 1, *error = strstr(tool, "Sanitizer: ");
    if (!error || error > tool + trace_identifier(tool))
        return false;
    error += strlen("Sanitizer: ");
    trace_set_kind(stack, tool, (size_t)(error - tool) + trace_words(error), "");
    /* The map of shadow bytes and its legend come after the summary. */
    const char *summary = trace_search(in->start, in->end, "\nSUMMARY: ");
    stack->quote_end = summary ? summary : trace_search(in->start, in->end, "\nShadow bytes");
    read_stack(in, stack);
    return true;
}

/* The start of the `:NUMBER` that ends at `end`, or NULL. */
static const char *number_before(const char *line, const char *end)
{
    const char *at = end;
    while (at > line && isdigit((unsigned char)at[-1]))
        at--;
    return at < end && at > line && at[-1] == ':' ? at - 1 : NULL;
}

/* Adds FILE:LINE from the path and line number that end at `end`. */
static void add_place(trace_stack *stack, const char *line, const char *end)
{
    const char *name = trace_file_name(line, end);
    const char *space = memrchr(name, ' ', (size_t)(end - name));
    name = space ? space + 1 : name;
    const bool is_runtime = trace_search(line, end, "/include/c++/") != NULL;
    trace_add_frame(stack, name, (size_t)(end - name), is_runtime);
}

bool trace_read_undefined(trace_lines *in, trace_stack *stack)
{
    static const char kind[] = "undefined behaviour";
    const char *end = strstr(in->line, ": runtime error: ");
    const char *column = end ? number_before(in->line, end) : NULL;
    if (!column || !number_before(in->line, column))
        return false;
    trace_set_kind(stack, kind, strlen(kind), "");
    add_place(stack, in->line, column);
    read_stack(in, stack);
    return true;
}

/* As libstdc++ and libc++ word it. */
bool trace_read_terminate(trace_lines *in, trace_stack *stack)
{
    static const char gnu[] = "an instance of '", llvm[] = "exception of type ";
    const char *type = strstr(in->line, gnu);
    if (type)
        type += strlen(gnu);
    else if ((type = strstr(in->line, llvm)))
        type += strlen(llvm);
    else
        return false;
    const char *message = strstr(type, ": ");
    size_t length = message ? (size_t)(message - type) : strcspn(type, "'");
    trace_set_kind(stack, type, length, "");
    return length > 0;
}

/* PROGRAM: FILE:LINE: FUNCTION: Assertion `TEST' failed. */
bool trace_read_assertion(trace_lines *in, trace_stack *stack)
{
    static const char kind[] = "failed assertion";
    if (!trace_matches(in->line, "*: Assertion * failed*"))
        return false;
    for (const char *end = in->line; (end = strstr(end, ": ")); end++) {
        if (number_before(in->line, end)) {
            trace_set_kind(stack, kind, strlen(kind), "");
            add_place(stack, in->line, end);
            return true;
        }
    }
    return false;
}
