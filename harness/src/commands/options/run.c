#include "commands/options/run.h"

#include "base/memory.h"
#include "base/suggest.h"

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

static bool read_required(run_settings *settings, string_list lists)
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

static void keep_quoted(const cli_args *args, run_settings *settings)
{
    buffer whole = {0}, each = {0};
    cli_quote_given(args,
                    (const char *[]){"only", "skip", "baseline", "name", "subject-version", NULL},
                    &whole);
    buffer_printf(&whole, "%s%s", settings->filter.quick ? " --quick" : "",
                  settings->fail_fast ? " --fail-fast" : "");
    buffer_puts(&each, settings->strict ? " --strict" : "");
    cli_quote_given(args, (const char *[]){"require", NULL}, &each);
    buffer_printf(&each, "%s", settings->subject.naming);
    buffer_puts(&whole, each.data);
    settings->whole_options = buffer_take(&whole);
    settings->case_options = buffer_take(&each);
}

bool run_options_read(const cli_args *args, bool fail_fast, run_settings *settings)
{
    *settings = (run_settings){.name = cli_value(args, "name", NULL),
                               .version = cli_value(args, "subject-version", NULL),
                               .verbose = cli_flag(args, "verbose"),
                               .fail_fast = fail_fast,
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
    if (!subject_options_read(args, &settings->subject))
        return false;
    settings->filter = filter_read(args, settings->subject.mode == SUBJECT_EXEC);
    keep_quoted(args, settings);
    settings->registry = cli_registry(args);
    return settings->registry && read_required(settings, cli_values(args, "require"));
}

void run_options_free(run_settings *settings)
{
    subject_options_free(&settings->subject);
    free((void *)settings->required);
    free(settings->whole_options);
    free(settings->case_options);
}
