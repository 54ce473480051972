#include <inttypes.h>
#include <string.h>

#include "base/escape.h"
#include "base/file.h"
#include "base/memory.h"
#include "commands/options/recording.h"
#include "form/describe.h"
#include "form/listing.h"
#include "form/overrun.h"

enum { FORMAT_TEXT, FORMAT_JSON, FORMAT_ANNOTATED };
enum { SHOWN_PER_FRAME = 20 };

typedef struct {
    form form;
    const char *path;
    size_t format;
    bool damaged;
    bool told_of_routing;
    tpeg_receiver *receiver; /* under --live-at */
    uint32_t now;
    bool overflowed;
} decode_job;

static void print_json(json_t *value)
{
    char *text = must(json_dumps(value, FORM_DUMP | JSON_ENSURE_ASCII));
    buffer line = {0};
    escape_json_text(&line, text, strlen(text));
    (void)puts(buffer_text(&line));
    buffer_free(&line);
    free(text);
    json_decref(value);
}

static void print_node(decode_job *job, const tpeg_node *node, uint64_t offset)
{
    if (job->format == FORMAT_JSON)
        print_json(form_write(&job->form, node));
    else if (job->format == FORMAT_ANNOTATED)
        listing_annotated(&job->form, node, offset, stdout);
    else
        listing_text(&job->form, node, stdout);
}

/* Notes are legal input, and the output shows them. Only the one that hides content is told. */
static void print_diagnostics(decode_job *job, const tpeg_diagnostics *list, const tpeg_unit *unit)
{
    size_t count = 0;
    for (size_t i = 0; i < list->count; i++) {
        const tpeg_diagnostic *item = &list->items[i];
        const tpeg_code_info *info = tpeg_describe_code(item->code);
        bool unrouted = item->code == TPEG_D_UNROUTED && !job->told_of_routing;
        if (info->severity == TPEG_NOTE && !unrouted)
            continue;
        job->told_of_routing |= unrouted;
        job->damaged |= info->severity == TPEG_DAMAGE || item->code == TPEG_D_COUNT;
        if (++count > SHOWN_PER_FRAME)
            continue;
        char path[256];
        buffer text = {0};
        length_overrun overrun;
        describe_path(item->node, path, sizeof path);
        if (overrun_read(item, &overrun))
            overrun_describe(item, &overrun, &text);
        cli_error("%s: byte %" PRIu64 ": %s%s%s%s", job->path,
                  unit ? tpeg_unit_offset(unit, item->node, item->offset) : item->offset, path,
                  path[0] ? ": " : "", text.size ? text.data : info->text,
                  unrouted ? "; --app SCID=NAME names its application" : "");
        buffer_free(&text);
    }
    if (count > SHOWN_PER_FRAME)
        cli_error("%s: %zu more faults in the same frame", job->path, count - SHOWN_PER_FRAME);
}

static void receive(decode_job *job, const tpeg_node *frame)
{
    tpeg_status status = tpeg_receiver_take(job->receiver, frame, job->now);
    if (status == TPEG_NO_MEMORY)
        out_of_memory();
    if (status == TPEG_LIMIT && !job->overflowed)
        cli_error("%s: the live messages pass the store's limit of %d MiB, so those not heard for "
                  "longest are left out",
                  job->path, TPEG_DEFAULT_STORE >> 20);
    job->overflowed |= status == TPEG_LIMIT;
}

static tpeg_status print_held(void *context, const tpeg_held *held)
{
    decode_job *job = context;
    if (job->format == FORMAT_JSON) {
        print_json(form_write_held(&job->form, held));
    } else {
        char sid[TPEG_SID_TEXT];
        tpeg_sid_format(held->sid, sid);
        (void)printf("-- service %s, SCID %u: %s\n", sid, held->scid, held->application->name);
        print_node(job, held->message, 0);
    }
    return ferror(stdout) ? TPEG_STOPPED : TPEG_OK;
}

/* JSON has only the messages, as in the adapter protocol. */
static void print_live(decode_job *job)
{
    job->form.now = &job->now;
    if ((job->format != FORMAT_JSON &&
         tpeg_receiver_tables(job->receiver, print_held, job) == TPEG_NO_MEMORY) ||
        tpeg_receiver_messages(job->receiver, job->now, print_held, job) == TPEG_NO_MEMORY)
        out_of_memory();
}

/* False means that an error was printed. */
static bool open_receiver(decode_job *job, const cli_args *args, const recording_options *options)
{
    const char *time = cli_value(args, "live-at", NULL);
    if (!time)
        return true;
    if (!tpeg_time_parse_loose(time, &job->now))
        cli_usage_error(args,
                        "--live-at takes a time from 1970 to 2106 as 2026-03-01T10:00:00Z "
                        "or 2026-03-01T11:00:00+01:00, not '%s'",
                        time);
    else if (options->as_type)
        cli_usage_error(args, "--live-at needs messages, but --as names a type");
    else
        job->receiver = must(tpeg_receiver_new(NULL, 0));
    return job->receiver != NULL;
}

static tpeg_status take_unit(void *context, const tpeg_unit *unit)
{
    decode_job *job = context;
    if (job->receiver)
        receive(job, unit->frame);
    else
        print_node(job, unit->frame, unit->offset);
    print_diagnostics(context, unit->diagnostics, unit);
    return ferror(stdout) ? TPEG_STOPPED : TPEG_OK;
}

static tpeg_status take_bare(void *context, const recording_bare *bare)
{
    decode_job *job = context;
    if (job->receiver)
        receive(job, bare->node);
    else if (tpeg_type_of(bare->node)->kind != TPEG_COMPONENT_FRAME)
        print_node(job, bare->node, 0);
    else
        for (const tpeg_node *child = bare->node->child; child; child = child->next) {
            if (tpeg_is_sub_component(child) && job->format == FORMAT_JSON)
                print_json(form_write_message(&job->form, child));
            else if (tpeg_is_sub_component(child))
                print_node(job, child, child->offset);
        }
    print_diagnostics(job, bare->diagnostics, NULL);
    return TPEG_OK;
}

static int run(const cli_args *args)
{
    recording_options options;
    if (!recording_read_options(args, &options))
        return STATUS_ERROR;
    decode_job job = {
        .form = {.registry = options.registry, .character_table = options.character_table},
        .path = file_label(args->operands.items[0]),
        .format = cli_choice(args, "format")};
    if (!open_receiver(&job, args, &options))
        return STATUS_ERROR;
    recording_result result;
    int status = recording_decode(
        &options, args->operands.items[0],
        &(recording_sink){.unit = take_unit, .bare = take_bare, .context = &job}, &result);
    if (status != STATUS_OK && !ferror(stdout))
        cli_error("%s", result.why.message);
    if (job.receiver)
        print_live(&job);
    tpeg_receiver_free(job.receiver);
    form_free(&job.form);
    if (job.overflowed)
        return STATUS_ERROR;
    return status == STATUS_OK && job.damaged ? STATUS_FAULT : status;
}

const cli_command command_decode = {
    .summary = "Show what a stream holds",
    .usage = "[options] FILE",
    .description =
        "Decodes a recording, or standard input for `-`, and writes all that it can, even from "
        "damaged input. Faults go to standard error, and the exit status is 1 if any part was "
        "damaged. `tpegcheck validate` judges whether a stream conforms.",
    .options =
        (const cli_option[]){
            {.name = "format",
             .value = "FORMAT",
             .choices = "text|json|annotated",
             .help = "An outline (the default), one line of JSON for each "
                     "frame, or each byte with its meaning"},
            {.name = "live-at",
             .value = "TIME",
             .help = "List what a receiver holds if the whole recording reaches it at this time, "
                     "such as 2026-03-01T10:00:00Z: the last version of each message that is "
                     "neither expired nor cancelled, with its parts merged"},
            RECORDING_OPTIONS,
            {0}},
    .examples =
        (const cli_example[]){
            {"Read a recording", "tpegcheck decode capture.tpg"},
            {"See what each byte means", "tpegcheck decode --format annotated capture.tpg"},
            {"Decode a recording that lacks its SNI", "tpegcheck decode --app 2=tec capture.tpg"},
            {"List the messages that are valid at noon",
             "tpegcheck decode --live-at 2026-03-01T12:00:00Z capture.tpg"},
            {0}},
    .min_operands = 1,
    .max_operands = 1,
    .run = run,
};
