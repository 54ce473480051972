#include <inttypes.h>

#include "base/memory.h"
#include "form/listing.h"
#include "input/feed.h"

enum { FORMAT_TEXT, FORMAT_JSON, FORMAT_ANNOTATED };
enum { SHOWN_PER_FRAME = 20 };

typedef struct {
    form form;
    const char *path;
    size_t format;
    bool damaged;
    bool told_of_routing;
} decode_job;

static void print_json(json_t *value)
{
    char *text = must(json_dumps(value, FORM_DUMP | JSON_ENSURE_ASCII));
    (void)puts(text);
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
        tpeg_path(item->node, path, sizeof path);
        cli_error("%s: byte %" PRIu64 ": %s%s%s%s", job->path,
                  unit ? tpeg_unit_offset(unit, item->node, item->offset) : item->offset, path,
                  path[0] ? ": " : "", info->text,
                  unrouted ? "; --app SCID=NAME names its application" : "");
    }
    if (count > SHOWN_PER_FRAME)
        cli_error("%s: %zu more faults in the same frame", job->path, count - SHOWN_PER_FRAME);
}

static tpeg_status take_unit(void *context, const tpeg_unit *unit)
{
    print_node(context, unit->frame, unit->offset);
    print_diagnostics(context, unit->diagnostics, unit);
    return ferror(stdout) ? TPEG_STOPPED : TPEG_OK;
}

static tpeg_status take_bare(void *context, const feed_bare *bare)
{
    decode_job *job = context;
    if (tpeg_type_of(bare->node)->kind != TPEG_COMPONENT_FRAME)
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
    feed_options options;
    if (!feed_parse_options(args, &options))
        return CLI_ERROR;
    decode_job job = {
        .form = {.registry = options.registry, .character_table = options.character_table},
        .path = args->operands.items[0],
        .format = cli_choice(args, "format")};
    feed_result result;
    int status =
        feed_file(&options, job.path, &(feed_sink){take_unit, take_bare, &job, false}, &result);
    if (status != CLI_OK && !ferror(stdout))
        cli_error("%s", result.why.message);
    form_free(&job.form);
    return status == CLI_OK && job.damaged ? CLI_FAULT : status;
}

const cli_command command_decode = {
    .summary = "Show what a stream holds",
    .usage = "[options] FILE",
    .description =
        "Decodes a recording, or standard input for `-`, and writes all that it can, even from "
        "damaged input. Faults go to standard error, and the exit status is 1 if any part was "
        "damaged. `tpegcheck validate` judges whether a stream conforms.",
    .options = (const cli_option[]){{.name = "format",
                                     .value = "FORMAT",
                                     .choices = "text|json|annotated",
                                     .help = "An outline (the default), one line of JSON for each "
                                             "frame, or each byte with its meaning"},
                                    FEED_OPTIONS,
                                    {0}},
    .examples =
        (const cli_example[]){
            {"Read a recording", "tpegcheck decode capture.tpg"},
            {"See what each byte means", "tpegcheck decode --format annotated capture.tpg"},
            {"Decode a recording that lacks its SNI", "tpegcheck decode --app 2=tec capture.tpg"},
            {0}},
    .min_operands = 1,
    .max_operands = 1,
    .run = run,
};
