#include "campaign/campaign.h"

#include "commands/options/profile.h"
#include "commands/options/recording.h"
#include "commands/options/subject.h"

static bool read_settings(const cli_args *args, fuzz_settings *settings)
{
    bool replays = cli_flag(args, "replay");
    if (replays && args->operands.count == 0) {
        cli_usage_error(args, "--replay needs a file");
        return false;
    }
    if (!cli_integer(args, "runs", 1, INT64_MAX, &settings->runs))
        return false;
    settings->seconds = settings->runs ? 0 : FUZZ_DEFAULT_SECONDS;
    settings->registry = cli_registry(args);
    return settings->registry &&
           cli_real(args, "seconds", 0.1, FUZZ_MAX_SECONDS, &settings->seconds) &&
           cli_integer(args, "seed", 0, INT64_MAX, &settings->seed) &&
           recording_read_forms(args, &settings->forms);
}

static int run(const cli_args *args)
{
    subject_options subject = {0};
    fuzz_settings settings = {.subject = &subject,
                              .out = cli_value(args, "out", "tpegcheck-findings"),
                              .baseline = cli_value(args, "baseline", NULL),
                              .seed = 1,
                              .strict = cli_flag(args, "strict"),
                              .captures = args->operands};
    bool replays = cli_flag(args, "replay");
    json_t *record = NULL;
    failure why = {0};
    int status = STATUS_ERROR;
    profile *given = NULL;
    buffer options = {0};
    buffer_puts(&options, settings.strict ? " --strict" : "");
    cli_quote_given(args, (const char *[]){"profile", NULL}, &options);
    settings.options = buffer_text(&options);
    bool is_ready = subject_options_read(args, &subject) && read_settings(args, &settings) &&
                    profile_options_read(args, &given) && feed_options_check(args, given, &subject);
    settings.profile = given;
    if (is_ready)
        status = (replays ? fuzz_replay : fuzz_run)(&settings, &record, &why);
    if (why.message[0])
        cli_fail(&why);
    if (record)
        fuzz_print(record, stdout);
    if (record && !replays && !why.message[0] &&
        json_integer_value(json_object_get(record, "compared")) == 0)
        cli_error("the subject showed no content to compare, so only crashes and hangs could be "
                  "found; 'tpegcheck run' says why");
    json_decref(record);
    profile_free(given);
    buffer_free(&options);
    subject_options_free(&subject);
    return status;
}

const cli_command command_fuzz = {
    .summary = "Search a decoder for crashes, hangs and wrong results with mutated streams",
    .usage = "[OPTIONS] [CAPTURE...] --exec 'COMMAND {}'\n"
             "[OPTIONS] [CAPTURE...] -- ADAPTER [ARGUMENT...]\n"
             "[OPTIONS] --replay FILE... --exec 'COMMAND {}'",
    .description =
        "Mutates the suite's streams, and any recordings or folders of them, behind their lengths "
        "and CRCs. A crash or a hang is always a finding. A difference from the reference is one "
        "only where the standards fix the outcome.\n"
        "\n"
        "Findings are grouped by cause and written as they come. After the mutation, each is "
        "minimised for up to 30 seconds. An interruption keeps all that was found.\n"
        "\n"
        "The exit status is 1 if there is a finding that is not known, and otherwise 2 if the run "
        "could not be made "
        "or was interrupted.",
    .options =
        (const cli_option[]){
            SUBJECT_OPTIONS,
            PROFILE_OPTIONS,
            {.name = "baseline",
             .value = "FILE",
             .help = "A finding with the cause of a failure that FILE lists counts as known, and "
                     "does not fail the run"},
            {.name = "seconds",
             .value = "N",
             .help = "Mutate for this long (default 60, or no limit under --runs)"},
            {.name = "runs", .value = "N", .help = "Stop after this many inputs"},
            {.name = "seed",
             .value = "N",
             .help = "The same seed gives the same inputs (default 1)"},
            {.name = "out",
             .value = "DIR",
             .letter = 'o',
             .help = "Where findings go (default tpegcheck-findings)"},
            {.name = "strict", .help = "Count a recommendation that is not followed as a finding"},
            {.name = "replay", .help = "Put the files to the subject unchanged, and write nothing"},
            RECORDING_INPUT_OPTION,
            {0}},
    .examples =
        (const cli_example[]){
            {"Fuzz a dump tool for a minute", "tpegcheck fuzz --exec 'mydecoder --dump {}'"},
            {"Start from your own recordings",
             "tpegcheck fuzz --seconds 600 recordings/ -- ./my-adapter"},
            {"Check that earlier findings are fixed",
             "tpegcheck fuzz --replay tpegcheck-findings -- ./my-adapter"},
            {0}},
    .max_operands = CLI_ANY,
    .takes_program = true,
    .run = run,
};
