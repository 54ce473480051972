/* The traces of Go and Rust. */
#include "subject/trace_readers.h"

#include <ctype.h>
#include <string.h>

/* By name, since a module of the program's own need not have a domain in its path either. */
static const char go_library[] =
    "archive/*|bufio.*|bytes.*|cmp.*|compress/*|container/*|context.*|crypto[./]*|database/*|"
    "encoding[./]*|errors.*|flag.*|fmt.*|hash[./]*|html[./]*|image[./]*|internal/*|io[./]*|"
    "iter.*|log[./]*|maps.*|math[./]*|mime[./]*|net[./]*|os[./]*|panic(*|path[./]*|reflect.*|"
    "regexp[./]*|runtime[./]*|slices.*|sort.*|strconv.*|strings.*|sync[./]*|syscall.*|"
    "testing[./]*|text/*|time.*|unicode[./]*";

static const char rust_library[] = "std::*|core::*|alloc::*|hashbrown::*|__*|rust_*|_start|main";

/* What Rust says when it trips over an earlier panic, as when it joins the thread. */
static const char rust_echoes[] = "*: Any { .. }*|*PoisonError*|*RecvError*|*SendError*|"
                                  "a scoped thread panicked|panic in a *";

static bool read_go_head(const char *line, trace_stack *stack)
{
    const char *words = trace_after(line, "panic: runtime error: ");
    if (!words)
        words = trace_after(line, "fatal error: ");
    if (!words && !trace_after(line, "panic: "))
        return false;
    size_t length = words ? (size_t)(words - line) + trace_words(words) : strlen("panic");
    trace_set_kind(stack, line, length, line);
    return true;
}

/* The first goroutine is the one at fault. Each of its frames is `FUNCTION(ARGUMENTS)`, and then
 * an indented line with the source. */
bool trace_read_go(trace_lines *in, trace_stack *stack)
{
    if (!read_go_head(in->line, stack))
        return false;
    while (trace_next(in) && !trace_after(in->line, "goroutine "))
        continue;
    while (trace_next(in)) {
        const char *arguments = strrchr(in->line, '(');
        if (*in->line == '\t')
            continue;
        /* The program has recovered, and prints the stack itself. */
        if (trace_after(in->line, "runtime/debug.Stack("))
            return false;
        if (!arguments || !trace_matches(in->line, "*)") || trace_after(in->line, "created by "))
            break;
        trace_add_frame(stack, in->line, (size_t)(arguments - in->line),
                        trace_matches(in->line, go_library));
    }
    return trace_has_frames(stack);
}

/* Takes out the `[HASH]` of each crate and the `::<TYPES>` of each generic function. */
static void simplify_rust_name(char *name)
{
    char *out = name;
    for (const char *at = name; *at;) {
        size_t digits = *at == '[' ? strspn(at + 1, "0123456789abcdef") : 0;
        if (digits >= 8 && at[1 + digits] == ']') {
            at += digits + strlen("[]");
        } else if (trace_after(at, "::<") && !trace_after(at, "::<impl ")) {
            at += strlen("::<");
            for (int depth = 1; *at && depth; at++)
                depth += (*at == '<') - (*at == '>' && at[-1] != '-');
        } else {
            *out++ = *at++;
        }
    }
    *out = '\0';
}

/* Of `  6: crate::function`, the name. RUST_BACKTRACE=full adds an address and a hash. */
static char *rust_function(char *line)
{
    char *number = line + strspn(line, " "), *name = number + strspn(number, "0123456789");
    if (name == number || *name != ':')
        return NULL;
    name += 1 + strspn(name + 1, " ");
    if (trace_after(name, "0x") && strstr(name, " - "))
        name = strstr(name, " - ") + strlen(" - ");
    char *hash = strrchr(name, ':');
    if (hash && hash > name && hash[1] == 'h' && strspn(hash + 2, "0123456789abcdef") == 16)
        hash[-1] = '\0';
    simplify_rust_name(name);
    return name;
}

/* `<Type as Trait>::method` is the program's own if the type or the trait is. */
static bool is_rust_library(const char *name)
{
    if (*name != '<')
        return trace_matches(name, rust_library);
    const char *type = name + strspn(name, "<&*["), *trait = strstr(name, " as ");
    if (trace_after(type, "mut ") || trace_after(type, "dyn "))
        type += strlen("mut ");
    bool has_path = type[trace_identifier(type)] == ':';
    return (!has_path || trace_matches(type, rust_library)) &&
           (!trait || trace_matches(trait + strlen(" as "), rust_library));
}

/* If the stack already has a place in the source, that stands for the innermost function. */
static void read_rust_backtrace(trace_lines *in, trace_stack *stack)
{
    bool has_place = stack->count > 0;
    while (strcmp(in->line, "stack backtrace:") != 0) {
        if (!trace_next(in) || strstr(in->line, " panicked at "))
            return;
    }
    while (trace_next(in) && *in->line == ' ') {
        const char *name = rust_function(in->line);
        if (!name || is_rust_library(name))
            continue;
        if (!has_place)
            trace_add_frame(stack, name, strlen(name), false);
        has_place = false;
    }
}

/* `panicked at PATH:LINE:COLUMN:` and then the message, or before Rust 1.73
 * `panicked at 'MESSAGE', PATH:LINE:COLUMN`. */
bool trace_read_rust(trace_lines *in, trace_stack *stack)
{
    char *path = strstr(in->line, " panicked at ");
    if (!path || !trace_matches(in->line, "*thread '*"))
        return false;
    path += strlen(" panicked at ");
    char *message = *path == '\'' ? path + 1 : NULL;
    for (char *quote; message && (quote = strstr(path, "', ")); path = quote + strlen("', "))
        *quote = '\0';
    const char *end = strstr(path, ".rs:");
    if (end) {
        for (end += strlen(".rs:"); isdigit((unsigned char)*end);)
            end++;
        const char *name = trace_file_name(path, end);
        trace_add_frame(
            stack, name, (size_t)(end - name),
            trace_matches(path, "*/rustc*/library/*|library/*|*/rustlib/*|/rust/deps/*"));
    }
    if (!message) {
        trace_next(in);
        message = in->line;
    }
    trace_set_kind(stack, "panic", strlen("panic"), message);
    stack->is_echo = trace_matches(message, rust_echoes);
    read_rust_backtrace(in, stack);
    return true;
}

bool trace_read_rust_overflow(trace_lines *in, trace_stack *stack)
{
    static const char kind[] = "stack overflow";
    trace_set_kind(stack, kind, strlen(kind), "");
    return trace_after(in->line, "thread '") != NULL;
}
