#include "run/run.h"

#include "base/memory.h"
#include "base/number.h"
#include "commands/options/run.h"

#include <string.h>

enum { MAX_SHARDS = 10000 };

static bool read_shard(const cli_args *args, run_settings *settings)
{
    const char *given = cli_value(args, "shard", NULL);
    if (!given)
        return true;
    char *copy = xstrdup(given), *count = copy;
    const char *index = strsep(&count, "/");
    bool valid = count && parse_integer(count, 1, MAX_SHARDS, &settings->shards) &&
                 parse_integer(index, 1, settings->shards, &settings->shard);
    free(copy);
    if (!valid)
        cli_usage_error(args, "--shard needs I/N, with I from 1 to N and N at most %d, not '%s'",
                        MAX_SHARDS, given);
    return valid;
}

static bool read_own_options(const cli_args *args, run_settings *settings)
{
    settings->update_baseline = cli_flag(args, "update-baseline");
    if (settings->update_baseline &&
        (!settings->baseline || strcmp(settings->baseline, "-") == 0)) {
        cli_usage_error(args, "--update-baseline needs --baseline FILE");
        return false;
    }
    return read_shard(args, settings);
}

static int run(const cli_args *args)
{
    run_settings settings;
    report *results = NULL;
    failure why = {0};
    int status = STATUS_ERROR;
    if (run_options_read(args, cli_flag(args, "fail-fast"), &settings) &&
        read_own_options(args, &settings))
        status = run_suite(&settings, &results, &why);
    if (why.message[0])
        cli_fail(&why);
    if (results)
        report_free(results);
    run_options_free(&settings);
    return status;
}

const cli_command command_run = {
    .summary = "Run the conformance suite against a decoder",
    .usage = RUN_USAGE,
    .description =
        "Puts each case to the subject, prints the results by clause, and writes report.json, "
        "junit.xml, summary.md and index.html. With no subject it tests the built-in reference.\n"
        "\n"
        "--exec needs no code: any command that prints what it decodes will do. An adapter speaks "
        "JSON lines, and reaches the whole suite.\n"
        "\n"
        "The exit status is 0 if something passed and nothing failed, 1 if the subject is at "
        "fault, and 2 if the run could not be made or was interrupted.",
    .options =
        (const cli_option[]){
            RUN_OPTIONS,
            {.name = "out",
             .value = "DIR",
             .letter = 'o',
             .help = "Where the report goes (default tpegcheck-report)"},
            {.name = "update-baseline", .help = "Write this run's failures to the --baseline file"},
            {.name = "fail-fast", .help = "Stop at the first failure"},
            {.name = "shard",
             .value = "I/N",
             .help = "Run the Ith of N equal parts; 'tpegcheck report' merges them"},
            {0}},
    .examples =
        (const cli_example[]){
            {"Test a dump tool", "tpegcheck run --exec 'mydecoder --dump {}'"},
            {"Test parking through an adapter", "tpegcheck run --only pki -- ./my-adapter"},
            {"Test a decoder that takes DAB data groups",
             "tpegcheck run --feed dab-groups --exec 'mydecoder {}'"},
            {"Accept today's failures, so that CI fails only on a change",
             "tpegcheck run --baseline known.txt --update-baseline -- ./my-adapter"},
            {0}},
    .max_operands = CLI_ANY,
    .takes_program = true,
    .run = run,
};
