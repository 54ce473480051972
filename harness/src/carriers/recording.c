#include "carriers/recording.h"

#include "base/file.h"
#include "base/memory.h"
#include "carriers/recognise.h"

static int status_of(const failure *why)
{
    return why->bad_content ? STATUS_FAULT : STATUS_ERROR;
}

static int stopped(const char *path, tpeg_status status, failure *why)
{
    if (status == TPEG_NO_MEMORY)
        out_of_memory();
    failure_set(why, "%s: %s", file_label(path), tpeg_status_text(status));
    return STATUS_ERROR;
}

typedef struct {
    const recording_sink *sink;
    recording_result *result;
    tpeg_decoder *decoder;
    tpeg_status status;
} stream_reading;

static tpeg_status deliver_unit(void *context, const tpeg_unit *unit)
{
    stream_reading *state = context;
    state->result->frames += tpeg_child(unit->frame, &tpeg_frame_fields[TPEG_F_FRAME_TYPE]) != NULL;
    return state->sink->unit(state->sink->context, unit);
}

static bool push_bytes(void *context, const uint8_t *bytes, size_t size)
{
    stream_reading *state = context;
    state->status = tpeg_decoder_push(state->decoder, bytes, size);
    return state->status == TPEG_OK;
}

static int decode_stream(const recording_options *options, const char *path,
                         const recording_sink *sink, recording_result *result)
{
    stream_reading state = {.sink = sink, .result = result};
    state.decoder = must(tpeg_decoder_new(NULL, options->registry, deliver_unit, &state));
    for (size_t scid = 0; scid <= UINT8_MAX; scid++)
        if (options->assumed[scid])
            tpeg_decoder_assume(state.decoder, (uint8_t)scid, options->assumed[scid]);
    if (sink->prepare)
        sink->prepare(sink->context, state.decoder);
    input_sink bytes = {.bytes = push_bytes,
                        .context = &state,
                        .wants_digest = sink->wants_digest,
                        .stop = options->stop};
    bool read = input_read(path, &options->forms, &bytes, &result->input, &result->why);
    tpeg_status status = tpeg_decoder_finish(state.decoder);
    tpeg_decoder_free(state.decoder);
    if (status != TPEG_OK)
        return stopped(path, status, &result->why);
    if (!read)
        return status_of(&result->why);
    if (result->frames > 0)
        return STATUS_OK;
    buffer description = {0};
    input_describe(&result->input, &description);
    failure_in_content(&result->why, "%s: %s", file_label(path), buffer_text(&description));
    buffer_free(&description);
    result->has_no_frame = true;
    return STATUS_FAULT;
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
    return why->bad_content ? STATUS_FAULT : STATUS_OK;
}

int recording_decode(const recording_options *options, const char *path, const recording_sink *sink,
                     recording_result *result)
{
    *result = (recording_result){0};
    if (!options->as_application && !options->as_type)
        return decode_stream(options, path, sink, result);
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
