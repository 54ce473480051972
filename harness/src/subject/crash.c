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
    fault->is_specific = true;
    (found->innermost_last ? fault_quote_end : fault_quote_start)(fault, found->text, found->size);
    return fault;
}

subject_fault *crash_find(int status, const buffer *out, const buffer *err)
{
    char signal_name[32];
    bool killed = name_signal(status, signal_name, sizeof signal_name);
    int ending = killed ? TRACE_KILLED : WEXITSTATUS(status);
    trace found;
    if (trace_find(buffer_text(err), err->size, ending, &found) ||
        trace_find(buffer_text(out), out->size, ending, &found))
        return traced_crash(&found);
    if (!killed)
        return NULL;
    subject_fault *fault = new_crash(signal_name);
    const buffer *last_words = err->size ? err : out;
    fault_quote_end(fault, buffer_text(last_words), last_words->size);
    return fault;
}

subject_fault *crash_reported(const char *text, size_t size)
{
    char kind[100];
    trace found;
    if (trace_find(text, size, TRACE_ADMITTED, &found))
        return traced_crash(&found);
    /* As in "IndexError: index 7 is out of range", where the values follow the kind. */
    size_t length = strcspn(text, ":(\n'\"");
    size_t kept = 0;
    for (size_t i = 0; i < length && kept + 1 < sizeof kind; i++) {
        if (text[i] < '0' || text[i] > '9')
            kind[kept++] = text[i];
    }
    kind[kept] = '\0';
    subject_fault *fault = new_crash(kept ? kind : "no details");
    fault->is_specific = kept > 0;
    fault_quote_start(fault, text, size);
    return fault;
}
