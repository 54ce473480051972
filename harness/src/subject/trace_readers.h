/* The readers of each runtime's traces. */
#ifndef SUBJECT_TRACE_READERS_H
#define SUBJECT_TRACE_READERS_H

#include "subject/trace_stack.h"
#include "subject/trace_text.h"

/* Starts on the line that holds the runtime's anchor, and gets an empty stack. False if the text
 * is not a trace after all. */
typedef bool trace_reader(trace_lines *in, trace_stack *stack);

/* trace_native.c */
trace_reader trace_read_sanitizer, trace_read_undefined, trace_read_terminate, trace_read_assertion;
/* trace_managed.c. The last reads an exception that the program has put into words itself. */
trace_reader trace_read_java, trace_read_java_thread, trace_read_dotnet, trace_read_node,
    trace_read_node_unmarked, trace_read_node_footer, trace_read_exception;
/* trace_panic.c */
trace_reader trace_read_go, trace_read_rust, trace_read_rust_overflow;

/* Python prints the innermost frame last and a cause first, so it searches the output itself. */
trace_verdict trace_find_python(const char *text, size_t size, int ending, trace *found);
/* Whether a `try` around that line of a Python script catches such an error for good. False if
 * the script cannot be read. */
bool trace_script_catches(const char *path, long line_number, const char *kind);

/* From a demangled symbol, and whatever follows it, to the function's bare qualified name. */
void trace_function_name(const char *symbol, char name[TRACE_MAX_LINE]);

#endif
