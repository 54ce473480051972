#include "cases/describe.h"
#include "commands/options/run.h"
#include "run/survey.h"

static int draft(const cli_args *args, const subject_options *subject, const profile *fed)
{
    failure why;
    if (subject->is_reference)
        return cli_usage_error(args,
                               "name a subject: --exec COMMAND, --connect HOST:PORT or -- ADAPTER");
    if (!feed_options_check(args, fed, subject))
        return STATUS_ERROR;
    json_t *document = survey_subject(subject, fed, cli_registry(args), &why);
    if (!document)
        return cli_fail(&why);
    if (fed)
        json_object_update(document, fed->document);
    describe_print(document, stdout);
    return STATUS_OK;
}

static int run(const cli_args *args)
{
    subject_options subject = {0};
    profile *fed = NULL;
    int status = subject_options_read(args, &subject) && feed_options_read(args, &fed)
                     ? draft(args, &subject, fed)
                     : STATUS_ERROR;
    profile_free(fed);
    subject_options_free(&subject);
    return status;
}

const cli_command command_profile = {
    .summary = "Draft a profile: what a decoder supports, for --profile",
    .usage = RUN_USAGE,
    .description =
        "Puts the valid cases to the subject, and writes on standard output the applications, "
        "roles, "
        "location methods and character tables that it has, and the fields that it never reports. "
        "What works for some values is claimed, so a draft hides no failure.\n"
        "\n"
        "Read the draft before you rely on it, and add the limits of any fixed arrays.",
    .options = (const cli_option[]){SUBJECT_OPTIONS, FEED_OPTIONS, {0}},
    .examples =
        (const cli_example[]){
            {"Draft a profile", "tpegcheck profile -- ./my-adapter > profile.json"},
            {"Test against it", "tpegcheck run --profile profile.json -- ./my-adapter"},
            {0}},
    .takes_program = true,
    .run = run,
};
