#include "subject/health.h"

#include <string.h>

enum { CANNOT_EXECUTE = 126, NOT_FOUND = 127 };

/* What shells and interpreters say when they cannot load a program. */
static const char *const load_errors[] = {
    "No such file",       "an't open",        "cannot open",           "Could not open input file",
    "Cannot find module", "No module named",  "load main class",       "Unable to access jarfile",
    "no main manifest",   "does not exist",   "SyntaxError",           "sh: 1: Syntax error",
    "syntax error near",  "IndentationError", "can't find '__main__'",
};

static const char *standard_error(const subject_result *result)
{
    return buffer_text(&result->output) + result->error_start;
}

/* Within a pipeline, a missing program leaves the exit status alone. */
static bool shell_missed_program(const subject_result *result)
{
    const char *said = standard_error(result);
    return strncmp(said, "sh: ", 4) == 0 && strstr(said, "not found\n") && !result->error_start;
}

static bool failed_to_load(const subject_result *result)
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

static bool is_stuck(const subject_result *result)
{
    return result->fault && result->fault->kind != FAULT_CRASH;
}

static bool broke_alike(const subject_result *a, const subject_result *b)
{
    if (a->fault && b->fault)
        return strcmp(a->fault->signature, b->fault->signature) == 0;
    return !a->fault && !b->fault && failed_to_load(b) && a->exit_status == b->exit_status;
}

static bool explain(const subject_result *result, failure *why)
{
    const char *text =
        *standard_error(result) ? standard_error(result) : buffer_text(&result->output);
    if (result->fault) {
        failure_set(why, "the command crashes alike on every input, even the simplest: %s",
                    result->fault->signature);
        text = result->fault->excerpt;
    } else {
        failure_set(why, "the command cannot start (exit status %d)", result->exit_status);
    }
    return failure_quote(why, text, strlen(text));
}

bool health_check(subject_driver *driver, const subject_input *plain, size_t count, bool *hopeless,
                  failure *why)
{
    static const subject_input empty = {.bytes = ""};
    bool is_command = !driver_hello(driver), ran = true, broken = is_command || count > 0;
    subject_result first = {0};
    for (size_t i = 0; ran && broken && i < count + is_command; i++) {
        subject_result later = {0}, *result = i ? &later : &first;
        ran = driver_try(driver, 0, i < count ? &plain[i] : &empty, 1, result, why);
        broken = is_command ? broke_alike(&first, result) : result->fault != NULL;
        subject_result_free(&later);
    }
    *hopeless = ran && broken && (!is_command || is_stuck(&first));
    /* An adapter that is lost here is so again in the run, which reports it. */
    bool starts = !is_command || (ran && (!broken || *hopeless || explain(&first, why)));
    subject_result_free(&first);
    return starts;
}
