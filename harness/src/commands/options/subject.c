#include "commands/options/subject.h"

#include "base/escape.h"
#include "base/memory.h"
#include "subject/shortage.h"

#include <sched.h>
#include <string.h>

enum { DEFAULT_TIMEOUT = 10, LONGEST_TIMEOUT = 86400, MAX_JOBS = 256 };

static void name_reference(const cli_args *args, subject_options *options)
{
    string_list models = cli_values(args, "model");
    options->is_reference = true;
    options->path = "/proc/self/exe";
    options->argv = xcalloc(2 * models.count + 3, sizeof *options->argv);
    options->argv[0] = "tpegcheck";
    options->argv[1] = "adapter";
    for (size_t i = 0; i < models.count; i++) {
        options->argv[2 + 2 * i] = "--model";
        options->argv[3 + 2 * i] = models.items[i];
    }
}

static void name_program(string_list program, subject_options *options)
{
    options->path = program.items[0];
    options->argv = xcalloc(program.count + 1, sizeof *options->argv);
    for (size_t i = 0; i < program.count; i++)
        options->argv[i] = program.items[i];
}

static const char *find_conflict(const cli_args *args, const subject_options *options)
{
    if ((options->exec != NULL) + (options->address != NULL) + (args->program.count > 0) > 1)
        return "name one subject: --exec COMMAND, --connect HOST:PORT or -- ADAPTER";
    if (options->error_pattern && !options->exec)
        return "--error-pattern applies only to --exec";
    if (options->exec && !options->exec[strspn(options->exec, " \t\n")])
        return "the command of --exec is empty";
    return NULL;
}

static uint64_t default_jobs(void)
{
    cpu_set_t allowed;
    int cores = sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
    size_t most = shortage_most_instances();
    most = most < 1 ? 1 : most < MAX_JOBS ? most : MAX_JOBS;
    return (size_t)cores < most ? (size_t)cores : most;
}

static void keep_naming(const cli_args *args, subject_options *options)
{
    buffer program = {0}, naming = {0};
    escape_shell_visibly(&program, args->line.items[0]);
    cli_quote_given(args,
                    (const char *[]){"model", "feed", "app", "timeout", "error-pattern", "exec",
                                     "connect", NULL},
                    &naming);
    if (args->program.count) {
        buffer_puts(&naming, " --");
        escape_shell_words(&naming, options->argv);
    }
    options->tpegcheck = buffer_take(&program);
    options->naming = buffer_take(&naming);
}

bool subject_options_read(const cli_args *args, subject_options *options)
{
    *options = (subject_options){.timeout = DEFAULT_TIMEOUT,
                                 .exec = cli_value(args, "exec", NULL),
                                 .error_pattern = cli_value(args, "error-pattern", NULL),
                                 .address = cli_value(args, "connect", NULL)};
    const char *conflict = find_conflict(args, options);
    if (conflict) {
        cli_usage_error(args, "%s", conflict);
        return false;
    }
    uint64_t jobs = default_jobs();
    if (!cli_real(args, "timeout", 0.001, LONGEST_TIMEOUT, &options->timeout) ||
        !cli_integer(args, "jobs", 1, MAX_JOBS, &jobs))
        return false;
    options->jobs = (size_t)jobs;
    if (options->exec)
        options->mode = SUBJECT_EXEC;
    else if (options->address)
        options->mode = SUBJECT_CONNECT;
    else if (args->program.count)
        name_program(args->program, options);
    else
        name_reference(args, options);
    keep_naming(args, options);
    return true;
}

void subject_options_free(subject_options *options)
{
    free((void *)options->argv);
    free(options->tpegcheck);
    free(options->naming);
}
