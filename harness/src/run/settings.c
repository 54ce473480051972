#include "run/settings.h"

#include "base/escape.h"
#include "base/memory.h"
#include "base/suggest.h"

#include <sched.h>
#include <string.h>

enum { MAX_JOBS = 256 };

static uint64_t count_cores(void)
{
    cpu_set_t allowed;
    int cores = sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
    return cores < MAX_JOBS ? (uint64_t)cores : MAX_JOBS;
}

bool settings_read_jobs(const cli_args *args, uint64_t *jobs)
{
    *jobs = count_cores();
    return cli_integer(args, "jobs", 1, MAX_JOBS, jobs);
}

static void refuse_application(const tpeg_registry *registry, const char *name)
{
    name_suggestion nearest = {.typed = name};
    buffer known = {0};
    for (size_t i = 0; i < tpeg_registry_count(registry); i++) {
        const tpeg_model *model = tpeg_registry_at(registry, i);
        if (model->frame) {
            suggest(&nearest, model->name);
            buffer_printf(&known, "%s%s", known.size ? ", " : "", model->name);
        }
    }
    if (nearest.best)
        cli_error("--require: '%s' is not an application; did you mean '%s'?", name, nearest.best);
    else
        cli_error("--require: '%s' is not one of %s", name, buffer_text(&known));
    buffer_free(&known);
}

static bool add_required(run_settings *settings, const char *name)
{
    const tpeg_model *model = tpeg_find_model(settings->registry, name);
    if (!model || !model->frame) {
        refuse_application(settings->registry, name);
        return false;
    }
    if (settings_require(settings, model))
        return true;
    settings->required = xgrow((void *)settings->required, settings->required_count,
                               &settings->required_capacity, sizeof *settings->required);
    settings->required[settings->required_count++] = model->name;
    return true;
}

static bool read_required(run_settings *settings, cli_list lists)
{
    bool known = true;
    for (size_t i = 0; known && i < lists.count; i++) {
        char *names = xstrdup(lists.items[i]), *rest;
        const char *name = strtok_r(names, ", ", &rest);
        for (name = name ? name : ""; known && name; name = strtok_r(NULL, ", ", &rest))
            known = add_required(settings, name);
        free(names);
    }
    return known;
}

bool settings_read(const cli_args *args, run_settings *settings)
{
    *settings = (run_settings){.args = args,
                               .out = cli_value(args, "out", "tpegcheck-report"),
                               .baseline = cli_value(args, "baseline", NULL),
                               .strict = cli_flag(args, "strict")};
    if (args->operands.count) {
        cli_usage_error(args,
                        "'%s' is not an option. Put an adapter after --, or give a plain decoder "
                        "as one quoted word: --exec 'COMMAND {}'",
                        args->operands.items[0]);
        return false;
    }
    if (!subject_options_read(args, &settings->subject) ||
        !settings_read_jobs(args, &settings->jobs))
        return false;
    settings->filter = filter_read(args, settings->subject.mode == SUBJECT_EXEC);
    settings->registry = cli_registry(args);
    return settings->registry && read_required(settings, cli_values(args, "require"));
}

void settings_free(run_settings *settings)
{
    subject_options_free(&settings->subject);
    free((void *)settings->required);
}

bool settings_require(const run_settings *settings, const tpeg_model *application)
{
    for (size_t i = 0; application && i < settings->required_count; i++) {
        if (strcmp(settings->required[i], application->name) == 0)
            return true;
    }
    return false;
}

static void add_option(buffer *out, const char *name, const char *value)
{
    buffer_printf(out, " --%s ", name);
    escape_shell_visibly(out, value);
}

static void add_given(buffer *out, const cli_args *args, const char *name)
{
    cli_list values = cli_values(args, name);
    for (size_t i = 0; i < values.count; i++)
        add_option(out, name, values.items[i]);
}

char *settings_command(const run_settings *settings, const char *id)
{
    static const char *const of_whole_run[] = {"only", "skip", "baseline", "name",
                                               "subject-version"};
    buffer line = {0};
    escape_shell_visibly(&line, settings->args->line.items[0]);
    buffer_puts(&line, " run");
    if (id) {
        add_option(&line, "only", id);
        add_option(&line, "out", "tpegcheck-rerun");
    } else {
        for (size_t i = 0; i < sizeof of_whole_run / sizeof *of_whole_run; i++)
            add_given(&line, settings->args, of_whole_run[i]);
        buffer_puts(&line, settings->filter.quick ? " --quick" : "");
        buffer_puts(&line, settings->fail_fast ? " --fail-fast" : "");
    }
    buffer_puts(&line, settings->strict ? " --strict" : "");
    add_given(&line, settings->args, "require");
    subject_quote(settings->args, &settings->subject, &line);
    return buffer_take(&line);
}
