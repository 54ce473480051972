/* tpegcheck report: renders, merges and compares stored reports. */
#include "base/memory.h"
#include "base/terminal.h"
#include "cli/cli.h"
#include "diagnosis/diagnosis.h"
#include "diagnosis/reproducers.h"
#include "reports/compare.h"
#include "reports/stored.h"
#include "reports/summary.h"

/* In the order of the option's choices. The first three are also the formats of a comparison. */
typedef enum {
    FORMAT_TEXT = DOCUMENT_TEXT,
    FORMAT_MARKDOWN = DOCUMENT_MARKDOWN,
    FORMAT_HTML = DOCUMENT_HTML,
    FORMAT_JSON,
    FORMAT_JUNIT
} output_format;

static report_style style_of(const cli_args *args)
{
    return (report_style){terminal_has_colour(stdout), cli_flag(args, "verbose")};
}

static int render(const cli_args *args, const report *rep)
{
    static void (*const writers[])(const report *, FILE *) = {
        [FORMAT_MARKDOWN] = report_write_markdown,
        [FORMAT_HTML] = report_write_html,
        [FORMAT_JSON] = report_write_json,
        [FORMAT_JUNIT] = report_write_junit,
    };
    const char *directory = cli_value(args, "out", NULL);
    failure why;
    if (directory && !report_save(rep, directory, &why))
        return cli_error("%s", why.message);
    size_t format = cli_choice(args, "format");
    if (format == FORMAT_TEXT)
        report_write_text(rep, style_of(args), stdout);
    else
        writers[format](rep, stdout);
    return report_succeeded(rep) ? STATUS_OK : STATUS_FAULT;
}

typedef struct {
    const tpeg_registry *registry;
    suite *all; /* of the shards, or NULL */
} merger;

static void finish_merge(void *context, report *joined, const report_header *header)
{
    merger *job = context;
    job->all = diagnosis_restore_suite(header, job->registry);
    if (job->all) {
        diagnosis_finish(joined, header, job->all, NULL);
        return;
    }
    report_finish(joined, header, NULL, NULL);
    if (report_summary_of(joined)->finding_count > 0)
        terminal_say(
            "the shards ran another suite than this tpegcheck makes, so one bug may stand as "
            "several findings. Merge with the same version and the same --model options");
}

static int merge(const cli_args *args, const report *const *shards)
{
    failure why;
    merger job = {.registry = cli_registry(args)};
    if (!job.registry)
        return STATUS_ERROR;
    report *merged =
        report_merge(shards, args->operands.items, args->operands.count, finish_merge, &job, &why);
    const char *directory = cli_value(args, "out", NULL);
    int status = !merged ? cli_error("cannot merge: %s", why.message)
                 : job.all && directory && !reproducers_save(merged, job.all, directory, &why)
                     ? cli_error("%s", why.message)
                     : render(args, merged);
    report_free(merged);
    suite_free(job.all);
    return status;
}

static int compare(const cli_args *args, const report *before, const report *after)
{
    failure why;
    report_changes changes;
    if (!report_compare(before, after, &changes, &why))
        return cli_error("cannot compare: %s", why.message);
    report_write_comparison(before, after, (document_format)cli_choice(args, "format"),
                            style_of(args), stdout);
    return changes.of[CHANGE_REGRESSED] ? STATUS_FAULT : STATUS_OK;
}

static int dispatch(const cli_args *args, const report *const *reports)
{
    if (cli_flag(args, "merge"))
        return merge(args, reports);
    if (cli_flag(args, "compare"))
        return compare(args, reports[0], reports[1]);
    if (!cli_flag(args, "side-by-side"))
        return render(args, reports[0]);
    report_write_side_by_side(reports, args->operands.count,
                              (document_format)cli_choice(args, "format"), style_of(args), stdout);
    return STATUS_OK;
}

/* What is wrong with the arguments, or NULL. */
static const char *misuse(const cli_args *args)
{
    int comparisons = cli_flag(args, "compare") + cli_flag(args, "side-by-side");
    int modes = comparisons + cli_flag(args, "merge");
    if (modes > 1)
        return "choose one of --merge, --compare and --side-by-side";
    if (modes == 0 && args->operands.count > 1)
        return "say what to do with several reports: --merge, --compare or --side-by-side";
    if (cli_flag(args, "compare") && args->operands.count != 2)
        return "--compare takes two reports: the earlier, then the later";
    if (comparisons && cli_choice(args, "format") > FORMAT_HTML)
        return "a comparison is written as text, markdown or html";
    if (comparisons && cli_value(args, "out", NULL))
        return "a comparison goes to standard output, and takes no --out";
    return NULL;
}

static int run(const cli_args *args)
{
    const char *mistake = misuse(args);
    if (mistake)
        return cli_usage_error(args, "%s", mistake);
    size_t count = args->operands.count;
    report **reports = xcalloc(count, sizeof(report *));
    failure why;
    size_t loaded = 0;
    while (loaded < count && (reports[loaded] = report_load(args->operands.items[loaded], &why)))
        loaded++;
    int status = loaded == count ? dispatch(args, (const report *const *)reports)
                                 : cli_error("%s", why.message);
    for (size_t i = 0; i < loaded; i++)
        report_free(reports[i]);
    free(reports);
    return status;
}

const cli_command command_report = {
    .summary = "Render a stored report again, merge shards, or compare runs and subjects",
    .usage = "[--format FORMAT] [--out DIR] REPORT\n"
             "--merge [--format FORMAT] [--out DIR] SHARD...\n"
             "--compare [--format FORMAT] EARLIER LATER\n"
             "--side-by-side [--format FORMAT] REPORT...",
    .description =
        "A report is a report.json from `run` or `validate`, the directory that holds it, or - "
        "for standard input. Rendering and merging exit with the status that the run had. "
        "--compare exits with 1 if a case regressed.",
    .options =
        (const cli_option[]){
            {.name = "merge", .help = "Join all the shards of one run into a whole report"},
            {.name = "compare", .help = "List the cases that regressed or were fixed"},
            {.name = "side-by-side",
             .help = "Set subjects in columns, by standard and requirement"},
            {.name = "format",
             .value = "FORMAT",
             .help = "What to write to standard output",
             .choices = "text|markdown|html|json|junit"},
            {.name = "out",
             .value = "DIR",
             .help = "Also write report.json, junit.xml, summary.md and index.html there"},
            {.name = "verbose",
             .letter = 'v',
             .help = "Show every requirement, finding and change in full"},
            {0},
        },
    .examples =
        (const cli_example[]){
            {"Explain every finding of a run", "tpegcheck report --verbose results"},
            {"Join the shards of a CI matrix",
             "tpegcheck report --merge shard-1 shard-2 --out results"},
            {"See what a change broke", "tpegcheck report --compare last-release results"},
            {"Set two decoders side by side in a page",
             "tpegcheck report --side-by-side --format html ours theirs > both.html"},
            {0},
        },
    .min_operands = 1,
    .max_operands = CLI_ANY,
    .run = run,
};
