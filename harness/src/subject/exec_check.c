/* Tells a command that cannot start from a decoder with faults. */
#include "subject/exec.h"

#include <string.h>

enum { CANNOT_EXECUTE = 126, NOT_FOUND = 127 };

/* What shells and interpreters say when they cannot load a program. */
static const char *const load_errors[] = {
    "No such file",       "an't open",        "cannot open",           "Could not open input file",
    "Cannot find module", "No module named",  "load main class",       "Unable to access jarfile",
    "no main manifest",   "does not exist",   "SyntaxError",           "sh: 1: Syntax error",
    "syntax error near",  "IndentationError", "can't find '__main__'",
};

static const char *standard_error(const exec_result *result)
{
    return buffer_text(&result->output) + result->error_start;
}

/* Within a pipeline, a missing program leaves the exit status alone. */
static bool shell_missed_program(const exec_result *result)
{
    const char *said = standard_error(result);
    return strncmp(said, "sh: ", 4) == 0 && strstr(said, "not found\n") && !result->error_start;
}

static bool failed_to_load(const exec_result *result)
{
    if (result->exit_status == CANNOT_EXECUTE || result->exit_status == NOT_FOUND ||
        shell_missed_program(result))
        return true;
    for (size_t i = 0; result->exit_status && i < sizeof load_errors / sizeof *load_errors; i++) {
        if (strstr(buffer_text(&result->output), load_errors[i]))
            return true;
    }
    return false;
}

static bool is_stuck(const exec_result *result)
{
    return result->fault && result->fault->kind != FAULT_CRASH;
}

static bool broke_alike(const exec_result *a, const exec_result *b)
{
    if (a->fault && b->fault)
        return strcmp(a->fault->signature, b->fault->signature) == 0;
    return !a->fault && !b->fault && failed_to_load(b) && a->exit_status == b->exit_status;
}

static exec_health explain(const exec_result *result, buffer *said, failure *why)
{
    if (is_stuck(result))
        return EXEC_NEVER_FINISHES;
    if (result->fault) {
        failure_set(why, "the command crashes alike on every input, even the plainest: %s",
                    result->fault->signature);
        buffer_puts(said, result->fault->excerpt);
    } else {
        const char *text = standard_error(result);
        failure_set(why, "the command cannot start (exit status %d)", result->exit_status);
        buffer_puts(said, *text ? text : buffer_text(&result->output));
    }
    return EXEC_CANNOT_START;
}

exec_health exec_check(exec_subject *subject, const exec_input *plain, size_t count, buffer *said,
                       failure *why)
{
    exec_result first = {0};
    bool ran = true, broken = true;
    for (size_t i = 0; ran && broken && i <= count; i++) {
        exec_input input = i < count ? plain[i] : (exec_input){"", 0};
        exec_result result;
        ran = exec_run(subject, input.bytes, input.size, &result, why);
        broken = broke_alike(i ? &first : &result, &result);
        if (i == 0)
            first = result;
        else
            exec_result_free(&result);
    }
    exec_health health = ran ? EXEC_STARTS : EXEC_CANNOT_START;
    if (ran && broken)
        health = explain(&first, said, why);
    exec_result_free(&first);
    return health;
}
