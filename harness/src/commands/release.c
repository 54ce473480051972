#include "release/release.h"
#include "campaign/campaign.h"
#include "commands/options/run.h"

static bool read_own_options(const cli_args *args, release_settings *settings)
{
    /* A forgotten subject must not end in a pass by the reference. */
    if (settings->run.subject.is_reference) {
        cli_usage_error(args, "name a subject: --exec COMMAND, --connect HOST:PORT or -- ADAPTER");
        return false;
    }
    settings->run.out = cli_value(args, "out", "tpegcheck-release");
    settings->against = cli_value(args, "against", NULL);
    return cli_real(args, "seconds", 0, FUZZ_MAX_SECONDS, &settings->seconds) &&
           cli_integer(args, "seed", 0, INT64_MAX, &settings->seed);
}

static int run(const cli_args *args)
{
    release_settings settings = {.seconds = FUZZ_DEFAULT_SECONDS, .seed = 1};
    failure why = {0};
    int status = STATUS_ERROR;
    if (run_options_read(args, false, &settings.run) && read_own_options(args, &settings))
        status = release_check(&settings, &why);
    if (why.message[0])
        cli_fail(&why);
    run_options_free(&settings.run);
    return status;
}

const cli_command command_release = {
    .summary = "Run the suite, fuzz, and compare with the last report, for one verdict",
    .usage = RUN_USAGE,
    .description =
        "A subject is READY if the suite passes against the baseline, the fuzzer finds nothing "
        "but the causes of known failures, and no case has regressed. The report of a check that "
        "passes is kept as last-passed.json, and the next check compares with it.\n"
        "\n"
        "The exit status is 0 for READY, 1 for NOT READY, and 2 if a step could not be done.",
    .options =
        (const cli_option[]){
            RUN_OPTIONS,
            {.name = "out",
             .value = "DIR",
             .letter = 'o',
             .help = "Where the report, the findings and release.md go (default "
                     "tpegcheck-release)"},
            {.name = "against",
             .value = "REPORT",
             .help = "Compare with this report.json or folder, and not with last-passed.json"},
            {.name = "seconds",
             .value = "N",
             .help = "Fuzz for this long (default 60); 0 skips the step"},
            {.name = "seed", .value = "N", .help = "The fuzzer's seed (default 1)"},
            {0}},
    .examples =
        (const cli_example[]){
            {"Check a dump tool", "tpegcheck release --exec 'mydecoder --dump {}'"},
            {"Fuzz for ten minutes, and compare with the report of the last version",
             "tpegcheck release --seconds 600 --against reports/2.0 -- ./my-adapter"},
            {0}},
    .max_operands = CLI_ANY,
    .takes_program = true,
    .run = run,
};
