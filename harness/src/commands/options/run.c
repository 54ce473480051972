#include "commands/options/run.h"

#include "base/memory.h"

static bool read_claim(const cli_args *args, run_settings *settings)
{
    string_list required = cli_values(args, "require");
    failure why;
    if (required.count && cli_value(args, "profile", NULL)) {
        cli_usage_error(args,
                        "--require is a short way to write a profile, so give it or --profile");
        return false;
    }
    if (!required.count)
        return profile_options_read(args, &settings->profile);
    settings->profile = profile_require(required, settings->registry, &why);
    if (!settings->profile)
        cli_fail(&why);
    return settings->profile && feed_options_read(args, &settings->profile);
}

static void keep_quoted(const cli_args *args, run_settings *settings)
{
    buffer whole = {0}, each = {0}, replay = {0};
    buffer_puts(&replay, settings->strict ? " --strict" : "");
    cli_quote_given(args, (const char *[]){"profile", NULL}, &replay);
    settings->replay_options = buffer_take(&replay);
    cli_quote_given(args,
                    (const char *[]){"only", "skip", "baseline", "name", "subject-version", NULL},
                    &whole);
    buffer_printf(&whole, "%s%s", settings->filter.quick ? " --quick" : "",
                  settings->fail_fast ? " --fail-fast" : "");
    buffer_puts(&each, settings->strict ? " --strict" : "");
    cli_quote_given(args, (const char *[]){"require", "profile", NULL}, &each);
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
        cli_usage_error(
            args,
            "'%s' is not an option. Put an adapter after --, or give a decoder's command "
            "as one quoted word: --exec 'COMMAND {}'",
            args->operands.items[0]);
        return false;
    }
    if (!subject_options_read(args, &settings->subject))
        return false;
    if (settings->subject.is_reference && (settings->name || settings->version)) {
        cli_usage_error(args, "--name and --subject-version need a subject: with none, the results "
                              "are those of the built-in reference");
        return false;
    }
    settings->filter = filter_read(args, settings->subject.mode == SUBJECT_EXEC);
    keep_quoted(args, settings);
    settings->registry = cli_registry(args);
    return settings->registry && read_claim(args, settings) &&
           feed_options_check(args, settings->profile, &settings->subject);
}

void run_options_free(run_settings *settings)
{
    subject_options_free(&settings->subject);
    profile_free(settings->profile);
    free(settings->whole_options);
    free(settings->case_options);
    free(settings->replay_options);
}
