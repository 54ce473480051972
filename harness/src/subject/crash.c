#include "subject/crash.h"

#include "subject/trace.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>

enum { SHELL_SIGNAL_BASE = 128 };

/* Other statuses above 128 are more often a program's own, as from exit(-1). */
static const struct {
    int number;
    const char *name;
} deadly_signals[] = {
    {SIGILL, "SIGILL"},   {SIGTRAP, "SIGTRAP"}, {SIGABRT, "SIGABRT"}, {SIGBUS, "SIGBUS"},
    {SIGFPE, "SIGFPE"},   {SIGKILL, "SIGKILL"}, {SIGSEGV, "SIGSEGV"}, {SIGTERM, "SIGTERM"},
    {SIGXCPU, "SIGXCPU"}, {SIGXFSZ, "SIGXFSZ"}, {SIGSYS, "SIGSYS"},
};

/* False if no signal ended the process, or the last command of its shell. */
static bool name_signal(int status, char *name, size_t size)
{
    int number = WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status) - SHELL_SIGNAL_BASE;
    for (size_t i = 0; i < sizeof deadly_signals / sizeof *deadly_signals; i++) {
        if (deadly_signals[i].number == number)
            return snprintf(name, size, "%s", deadly_signals[i].name) > 0;
    }
    return WIFSIGNALED(status) && snprintf(name, size, "signal %d", number) > 0;
}

static subject_fault *new_crash(const char *signature)
{
    return fault_new(FAULT_CRASH, signature, "The subject crashed: %s.", signature);
}

static subject_fault *traced_crash(const trace *found)
{
    subject_fault *fault = new_crash(found->signature);
    fault->is_specific = found->is_specific;
    (found->innermost_last ? fault_quote_end : fault_quote_start)(fault, found->text, found->size);
    return fault;
}

subject_fault *crash_find(int status, const buffer *out, const buffer *err)
{
    char signal_name[32];
    bool killed = name_signal(status, signal_name, sizeof signal_name);
    int ending = killed ? TRACE_KILLED : WEXITSTATUS(status);
    trace found;
    trace_verdict verdict = trace_find(buffer_text(err), err->size, ending, &found);
    if (verdict == TRACE_CRASH ||
        trace_find(buffer_text(out), out->size, ending, &found) == TRACE_CRASH)
        return traced_crash(&found);
    /* Some runtimes abort on any uncaught error, that of a closed pipe too. */
    if (!killed || (verdict == TRACE_CLOSED_PIPE && strcmp(signal_name, "SIGABRT") == 0))
        return NULL;
    subject_fault *fault = new_crash(signal_name);
    const buffer *last_words = err->size ? err : out;
    fault_quote_end(fault, buffer_text(last_words), last_words->size);
    return fault;
}

subject_fault *crash_reported(const char *text, size_t size)
{
    trace found;
    if (trace_find(text, size, TRACE_ADMITTED, &found) == TRACE_CRASH)
        return traced_crash(&found);
    /* As in "IndexError: index 7 is out of range", where the values follow the kind. */
    buffer kind = {0};
    for (size_t i = 0; i < size && !strchr(":(\n'\"", text[i]); i++) {
        if (text[i] < '0' || text[i] > '9')
            buffer_putc(&kind, text[i]);
    }
    trace_shorten(found.signature, sizeof found.signature, buffer_text(&kind), kind.size);
    subject_fault *fault = new_crash(kind.size ? found.signature : "no details");
    fault->is_specific = kind.size > 0;
    buffer_free(&kind);
    fault_quote_start(fault, text, size);
    return fault;
}
