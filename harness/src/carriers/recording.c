#include "carriers/recording.h"

#include "base/file.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/suggest.h"
#include "carriers/recognise.h"

#include <string.h>

bool recording_read_forms(const cli_args *args, input_forms *forms)
{
    const char *text = cli_value(args, "input", NULL);
    failure why;
    *forms = (input_forms){0};
    if (!text || input_parse_forms(text, forms, &why))
        return true;
    cli_usage_error(args, "--input: %s", why.message);
    return false;
}

static const tpeg_model *find_application(const tpeg_registry *registry, const char *name)
{
    const tpeg_model *model = tpeg_find_model(registry, name);
    return model && model->frame ? model : NULL;
}

static void list_applications(const tpeg_registry *registry, buffer *out)
{
    for (size_t i = 0; i < tpeg_registry_count(registry); i++) {
        const tpeg_model *model = tpeg_registry_at(registry, i);
        if (model->frame && model == tpeg_find_model(registry, model->name))
            buffer_printf(out, "%s%s", out->size > 0 ? ", " : "", model->name);
    }
}

static bool parse_assumption(const cli_args *args, const char *text, recording_options *options)
{
    size_t digits = strcspn(text, "=");
    char *number = xmemdup(text, digits);
    uint64_t scid = 0;
    bool well_formed = text[digits] == '=' && parse_integer(number, 1, UINT8_MAX, &scid);
    free(number);
    const tpeg_model *model =
        well_formed ? find_application(options->registry, text + digits + 1) : NULL;
    buffer names = {0};
    list_applications(options->registry, &names);
    bool is_new = !options->assumed[scid] || options->assumed[scid] == model;
    if (!well_formed)
        cli_usage_error(args, "--app takes SCID=NAME with an SCID from 1 to 255, not '%s'", text);
    else if (!model)
        cli_usage_error(args, "--app: '%s' is not an application; there are %s", text + digits + 1,
                        buffer_text(&names));
    else if (!is_new)
        cli_usage_error(args, "--app: SCID %u is given two applications", (unsigned)scid);
    buffer_free(&names);
    options->assumed[scid] = model;
    return model && is_new;
}

static void refuse_bare_name(const cli_args *args, const tpeg_registry *registry, const char *name)
{
    const char *dot = strrchr(name, '.');
    name_suggestion nearest = {.typed = dot ? dot + 1 : name};
    const tpeg_model *owner = NULL;
    for (size_t i = 0; i < tpeg_registry_count(registry); i++) {
        const tpeg_model *model = tpeg_registry_at(registry, i);
        const char *before = nearest.best;
        for (size_t j = 0; j < model->type_count; j++)
            suggest(&nearest, model->types[j]->name);
        owner = nearest.best != before ? model : owner;
    }
    buffer choices = {0};
    list_applications(registry, &choices);
    buffer_puts(&choices, ") nor a type such as IntUnLoMB or pki.Logo");
    if (owner)
        buffer_printf(&choices, "; did you mean %s.%s?", owner->name, nearest.best);
    cli_usage_error(args, "--as: '%s' is neither an application (%s", name, buffer_text(&choices));
    buffer_free(&choices);
}

static bool parse_bare(const cli_args *args, recording_options *options)
{
    const char *name = cli_value(args, "as", NULL);
    uint64_t table = TPEG_LATIN_1;
    if (!cli_integer(args, "character-table", 0, UINT8_MAX, &table))
        return false;
    options->character_table = (uint8_t)table;
    if (!name && cli_value(args, "character-table", NULL)) {
        cli_usage_error(args, "--character-table needs --as: a stream names its own, in GST1");
        return false;
    }
    if (!name)
        return true;
    options->forms.is_bare = true;
    if (cli_values(args, "app").count > 0) {
        cli_usage_error(args, "--app cannot go with --as, whose input has no frames");
        return false;
    }
    options->as_application = find_application(options->registry, name);
    options->as_type = options->as_application ? NULL : tpeg_find_type(options->registry, name);
    if (!options->as_application && !options->as_type)
        refuse_bare_name(args, options->registry, name);
    return options->as_application || options->as_type;
}

bool recording_read_options(const cli_args *args, recording_options *options)
{
    *options = (recording_options){.registry = cli_registry(args)};
    if (!options->registry || !recording_read_forms(args, &options->forms))
        return false;
    cli_list assumptions = cli_values(args, "app");
    for (size_t i = 0; i < assumptions.count; i++)
        if (!parse_assumption(args, assumptions.items[i], options))
            return false;
    return parse_bare(args, options);
}

static int status_of(const failure *why)
{
    return why->bad_content ? CLI_FAULT : CLI_ERROR;
}

static int stopped(const char *path, tpeg_status status, failure *why)
{
    if (status == TPEG_NO_MEMORY)
        out_of_memory();
    failure_set(why, "%s: %s", file_label(path), tpeg_status_text(status));
    return CLI_ERROR;
}

typedef struct {
    const recording_sink *sink;
    recording_result *result;
    tpeg_decoder *decoder;
    tpeg_status status;
} stream_feed;

static tpeg_status deliver_unit(void *context, const tpeg_unit *unit)
{
    stream_feed *feed = context;
    feed->result->frames += tpeg_child(unit->frame, &tpeg_frame_fields[TPEG_F_FRAME_TYPE]) != NULL;
    return feed->sink->unit(feed->sink->context, unit);
}

static bool push_bytes(void *context, const uint8_t *bytes, size_t size)
{
    stream_feed *feed = context;
    feed->status = tpeg_decoder_push(feed->decoder, bytes, size);
    return feed->status == TPEG_OK;
}

static int feed_stream(const recording_options *options, const char *path,
                       const recording_sink *sink, recording_result *result)
{
    stream_feed feed = {.sink = sink, .result = result};
    feed.decoder = must(tpeg_decoder_new(NULL, options->registry, deliver_unit, &feed));
    for (size_t scid = 0; scid <= UINT8_MAX; scid++)
        if (options->assumed[scid])
            tpeg_decoder_assume(feed.decoder, (uint8_t)scid, options->assumed[scid]);
    if (sink->prepare)
        sink->prepare(sink->context, feed.decoder);
    input_sink bytes = {.bytes = push_bytes,
                        .context = &feed,
                        .wants_digest = sink->wants_digest,
                        .stop = options->stop};
    bool read = input_read(path, &options->forms, &bytes, &result->input, &result->why);
    tpeg_status status = tpeg_decoder_finish(feed.decoder);
    tpeg_decoder_free(feed.decoder);
    if (status != TPEG_OK)
        return stopped(path, status, &result->why);
    if (!read)
        return status_of(&result->why);
    if (result->frames > 0)
        return CLI_OK;
    buffer description = {0};
    input_describe(&result->input, &description);
    failure_in_content(&result->why, "%s: %s", file_label(path), buffer_text(&description));
    buffer_free(&description);
    result->has_no_frame = true;
    return CLI_FAULT;
}

static int decode_bare(const recording_options *options, const char *path, const buffer *input,
                       const recording_sink *sink, failure *why)
{
    tpeg_arena arena = {0};
    tpeg_diagnostics diagnostics = {0};
    recording_bare bare = {.bytes = (const uint8_t *)input->data, .diagnostics = &diagnostics};
    tpeg_reader reader = tpeg_reader_of(bare.bytes, input->size);
    tpeg_status decoded =
        options->as_application
            ? tpeg_decode_messages(&arena, options->as_application, options->character_table,
                                   bare.bytes, input->size, &bare.node, &diagnostics)
            : tpeg_decode(&arena, options->as_type->value, &reader, &bare.node, &diagnostics);
    size_t left = options->as_application ? 0 : tpeg_left(&reader);
    bare.size = input->size - left;
    tpeg_status status = decoded == TPEG_OK ? sink->bare(sink->context, &bare) : decoded;
    tpeg_diagnostics_free(&diagnostics);
    tpeg_arena_free(&arena);

    if (decoded == TPEG_MALFORMED && options->as_type)
        failure_in_content(why, "%s: its %zu bytes are not a well-formed %s", file_label(path),
                           input->size, options->as_type->name);
    else if (status != TPEG_OK)
        return stopped(path, status, why);
    else if (left > 0)
        failure_in_content(why, "%s: the %s ends after %zu of its %zu bytes", file_label(path),
                           options->as_type->name, bare.size, input->size);
    return why->bad_content ? CLI_FAULT : CLI_OK;
}

int recording_decode(const recording_options *options, const char *path, const recording_sink *sink,
                     recording_result *result)
{
    *result = (recording_result){0};
    if (!options->as_application && !options->as_type)
        return feed_stream(options, path, sink, result);
    buffer input = {0};
    failure *why = &result->why;
    bool read =
        input_read_all(path, &options->forms, RECORDING_MAX_BARE, &input, &result->input, why);
    const uint8_t *bytes = (const uint8_t *)input.data;
    if (read && input.size == 0)
        read = failure_in_content(why, "%s: it is empty", file_label(path));
    if (read && options->as_application && find_frame_header(bytes, input.size) == 0)
        read = failure_in_content(why, "%s: it begins with a transport frame; leave out --as",
                                  file_label(path));
    int status = read ? decode_bare(options, path, &input, sink, why) : status_of(why);
    buffer_free(&input);
    return status;
}
