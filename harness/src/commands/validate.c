/* tpegcheck validate: judges recordings against the rules for senders. */
#include "base/clock.h"
#include "base/escape.h"
#include "base/file.h"
#include "base/memory.h"
#include "base/terminal.h"
#include "cases/describe.h"
#include "commands/options/recording.h"
#include "reports/write.h"
#include "validate/outcome.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { FORMAT_TEXT, FORMAT_MARKDOWN, FORMAT_HTML, FORMAT_JSON, FORMAT_JUNIT };

typedef struct {
    const cli_args *args;
    recording_options reading;
    catalogue *catalogue;
    outcome outcome;
    size_t format, inputs;
    failure partial; /* the first input that was not read to its end */
} validate_job;

static volatile sig_atomic_t interrupted;

static void on_signal(int number)
{
    (void)number;
    interrupted = 1;
}

static bool is_recording(const char *path)
{
    struct stat facts;
    int status = strcmp(path, "-") == 0 ? fstat(STDIN_FILENO, &facts) : stat(path, &facts);
    return status == 0 && S_ISREG(facts.st_mode);
}

static void give_up(validate_job *job, const failure *why)
{
    cli_error("%s", why->message);
    if (job->partial.message[0] == '\0')
        job->partial = *why;
}

/* The report names the file itself. */
static const char *without_name(const failure *why, const char *name)
{
    size_t size = strlen(name);
    bool is_named = strncmp(why->message, name, size) == 0 && strlen(why->message) > size + 2;
    return why->message + (is_named ? size + 2 : 0);
}

static void validate_file(validate_job *job, const char *path)
{
    const char *name = file_label(path);
    bool is_live = !is_recording(path);
    FILE *progress = job->format == FORMAT_TEXT ? stdout : stderr;
    validator *checker =
        validator_new(&(validator_options){.registry = job->reading.registry,
                                           .catalogue = job->catalogue,
                                           .strict = cli_flag(job->args, "strict"),
                                           .character_table = job->reading.character_table,
                                           .live = is_live ? progress : NULL});
    recording_sink sink = {validator_take_unit, validator_take_bare, checker,
                           job->format != FORMAT_TEXT || cli_value(job->args, "out", NULL),
                           validator_prepare};
    recording_result result;
    int status = recording_decode(&job->reading, path, &sink, &result);
    if (checker->refusal) {
        const report_occurrence *place = checker->refusal->occurrences;
        failure_set(&result.why, "%s: stopped at byte %llu: %s", name,
                    (unsigned long long)place->offset, place->text);
    } else if (interrupted && !is_live) {
        /* For a pipe, this is the usual way to end. */
        failure_set(&result.why, "%s: interrupted", name);
        status = STATUS_ERROR;
    }
    if (status == STATUS_ERROR)
        give_up(job, &result.why);
    else
        validator_finish(checker, status == STATUS_FAULT ? without_name(&result.why, name) : NULL);
    if (status != STATUS_ERROR || checker->frames > 0) {
        outcome_add(&job->outcome, checker, name, &result.input);
        job->inputs++;
    }
    validator_free(checker);
}

static char *quote_command(const cli_args *args)
{
    buffer line = {0};
    for (size_t i = 0; i < args->line.count; i++) {
        buffer_puts(&line, i > 0 ? " " : "");
        escape_shell_visibly(&line, args->line.items[i]);
    }
    return buffer_take(&line);
}

static report *conclude(validate_job *job, time_t started, double seconds)
{
    const string_list *paths = &job->args->operands;
    char *name = paths->count == 1
                     ? xstrdup(file_label(paths->items[0]))
                     : xprintf("%s and %zu more", file_label(paths->items[0]), paths->count - 1);
    char *command = quote_command(job->args), *host = report_host();
    char of_models[DIGEST_TEXT], start[TPEG_TIME_TEXT];
    describe_models_digest(job->reading.registry, of_models);
    tpeg_time_format((uint32_t)started, start);
    const report_header header = {.run = {.version = TPEG_VERSION,
                                          .models_digest = of_models,
                                          .command = command,
                                          .host = host,
                                          .started = start,
                                          .milliseconds = (uint64_t)(seconds * 1000)},
                                  .subject = {.name = cli_value(job->args, "name", name)},
                                  .scope = {.mode = REPORT_VALIDATE,
                                            .strict = cli_flag(job->args, "strict"),
                                            .partial = job->partial.message}};
    report *results = outcome_finish(&job->outcome, &header);
    free(host);
    free(command);
    free(name);
    return results;
}

static int publish(const validate_job *job, const report *results)
{
    static void (*const writers[])(const report *,
                                   FILE *) = {[FORMAT_MARKDOWN] = report_write_markdown,
                                              [FORMAT_HTML] = report_write_html,
                                              [FORMAT_JSON] = report_write_json,
                                              [FORMAT_JUNIT] = report_write_junit};
    report_style style = {terminal_has_colour(stdout), cli_flag(job->args, "verbose")};
    if (job->format == FORMAT_TEXT)
        report_write_text(results, style, stdout);
    else
        writers[job->format](results, stdout);
    const char *directory = cli_value(job->args, "out", NULL);
    failure why;
    if (directory && !report_save(results, directory, &why))
        return cli_error("%s", why.message);
    if (job->partial.message[0] != '\0')
        return STATUS_ERROR;
    return report_succeeded(results) ? STATUS_OK : STATUS_FAULT;
}

/* A case is named after its input, so each input may stand in a report only once. */
static bool was_given_before(const string_list *paths, size_t index)
{
    for (size_t i = 0; i < index; i++)
        if (strcmp(paths->items[i], paths->items[index]) == 0)
            return true;
    return false;
}

static int run(const cli_args *args)
{
    validate_job job = {.args = args, .format = cli_choice(args, "format")};
    if (!recording_read_options(args, &job.reading))
        return STATUS_ERROR;
    const struct sigaction handled = {.sa_handler = on_signal};
    sigaction(SIGINT, &handled, NULL);
    sigaction(SIGTERM, &handled, NULL);
    job.reading.stop = &interrupted;
    time_t started = time(NULL);
    double clock = clock_now();
    job.catalogue = catalogue_load(job.reading.registry);
    outcome_start(&job.outcome, job.catalogue);
    size_t next = 0;
    for (; next < args->operands.count && !interrupted; next++)
        if (!was_given_before(&args->operands, next))
            validate_file(&job, args->operands.items[next]);
    if (next < args->operands.count)
        failure_set(&job.partial, "interrupted");
    report *results = conclude(&job, started, clock_now() - clock);
    int status = job.inputs > 0 ? publish(&job, results) : STATUS_ERROR;
    report_free(results);
    catalogue_free(job.catalogue);
    return status;
}

const cli_command command_validate = {
    .summary = "Judge a recording, and so the encoder or service behind it",
    .usage = "[options] FILE...",
    .description =
        "Checks each recording, or standard input for `-`, against the rules that bind a sender. "
        "The form of the input is recognised by its content. From a pipe, each new finding is "
        "printed as it arrives, and Ctrl-C ends the input and prints the report.\n"
        "\n"
        "The exit status is 0 if nothing failed, 1 if a rule was broken or a file holds no TPEG, "
        "and 2 if a file could not be read or is past a limit.",
    .options =
        (const cli_option[]){
            {.name = "strict", .help = "Count a recommendation that is not followed as a failure"},
            {.name = "format",
             .value = "FORMAT",
             .help = "The form of the report on standard output",
             .choices = "text|markdown|html|json|junit"},
            {.name = "out",
             .value = "DIR",
             .letter = 'o',
             .help = "Also write report.json, junit.xml, summary.md and index.html there"},
            {.name = "name", .value = "NAME", .help = "The subject's name in the report"},
            {.name = "verbose", .letter = 'v', .help = "Print every clause and every finding"},
            RECORDING_OPTIONS,
            {0}},
    .examples =
        (const cli_example[]){
            {"Judge a recording", "tpegcheck validate capture.tpg"},
            {"Keep a report on a day of recordings", "tpegcheck validate --out results *.tpg.gz"},
            {"Watch a live service", "my-receiver | tpegcheck validate -"},
            {"Judge parking messages that have no frame", "tpegcheck validate --as pki pasted.hex"},
            {0}},
    .min_operands = 1,
    .max_operands = CLI_ANY,
    .run = run,
};
