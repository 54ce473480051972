#include <stdio.h>
#include <unistd.h>

#include "base/file.h"
#include "base/json_reader.h"
#include "base/memory.h"
#include "carriers/output.h"
#include "cli/cli.h"
#include "form/form.h"

/* An inflated multiplex of 4 MiB stays well within this as JSON. */
enum { MAX_FRAME_TEXT = 64 * 1024 * 1024, MAX_HELD_MIB = 256 };

typedef struct {
    form form;
    tpeg_arena arena;
    tpeg_writer bytes;
    output_form output;
    buffer held; /* the stream, for a form that is written only when all of it is there */
} encode_job;

static bool encode_frame(encode_job *job, const json_t *value)
{
    tpeg_arena_reset(&job->arena);
    job->bytes.size = 0;
    const tpeg_node *frame = form_read_frame(&job->form, &job->arena, value);
    tpeg_status status =
        frame ? tpeg_encode(frame, &job->bytes, NULL, &job->form.error) : TPEG_INVALID;
    if (status == TPEG_NO_MEMORY)
        out_of_memory();
    if (job->bytes.size > 0 && !output_is_plain(&job->output))
        buffer_add(&job->held, job->bytes.bytes, job->bytes.size);
    else if (job->bytes.size > 0)
        (void)fwrite(job->bytes.bytes, 1, job->bytes.size, stdout);
    return status == TPEG_OK;
}

/* One frame, or an array of them as in the adapter protocol. */
static bool encode_value(encode_job *job, const json_t *value)
{
    if (!json_is_array(value))
        return encode_frame(job, value);
    for (size_t i = 0; i < json_array_size(value); i++)
        if (!encode_frame(job, json_array_get(value, i)))
            return false;
    return true;
}

static int encode_all(encode_job *job, json_reader *reader, const char *path)
{
    failure why;
    json_t *value = NULL;
    read_result result = READ_END;
    bool is_empty = true;
    while ((result = json_reader_next(reader, &value, &why)) == READ_OK) {
        is_empty = false;
        bool encoded = encode_value(job, value);
        json_decref(value);
        if (!encoded) {
            cli_error("%s:%zu: %s", path, json_reader_line(reader), job->form.error.message);
            return STATUS_FAULT;
        }
        if (fflush(stdout) != 0)
            return STATUS_ERROR;
        if (job->held.size > (size_t)MAX_HELD_MIB << 20)
            return cli_error("%s: its stream has more than %d MiB, which is the limit for --output",
                             file_label(path), MAX_HELD_MIB);
    }
    if (result == READ_END && is_empty)
        cli_error("%s: it holds no frame, so the stream is empty", file_label(path));
    if (result == READ_END)
        return STATUS_OK;
    cli_error("%s", why.message);
    return why.bad_content ? STATUS_FAULT : STATUS_ERROR;
}

static int write_held(const encode_job *job, const char *path, const char *form_name)
{
    buffer out = {0};
    const char *lost = output_write(&job->output, reader_of_buffer(&job->held), NULL, &out);
    if (lost)
        cli_error("%s: --output %s cannot carry %s", file_label(path), form_name, lost);
    else
        (void)fwrite(buffer_text(&out), 1, out.size, stdout);
    buffer_free(&out);
    return lost ? STATUS_FAULT : STATUS_OK;
}

static bool is_binary(const output_form *output)
{
    return output->encoding_count == 0 || output->encodings[0] == INPUT_GZIP;
}

static int run(const cli_args *args)
{
    const char *path = args->operands.items[0], *form_name = cli_value(args, "output", "stream");
    encode_job job = {.form = {.registry = cli_registry(args)}};
    if (!job.form.registry)
        return STATUS_ERROR;
    failure why;
    if (!output_parse(form_name, job.form.registry, &job.output, &why))
        return cli_usage_error(args, "--output: %s", why.message);
    json_reader *reader = json_reader_open(path, MAX_FRAME_TEXT, &why);
    if (!reader)
        return cli_error("%s", why.message);
    int status = isatty(STDOUT_FILENO) && is_binary(&job.output)
                     ? cli_error("the output is binary: redirect it to a file or a pipe")
                     : encode_all(&job, reader, path);
    if (status == STATUS_OK && !output_is_plain(&job.output))
        status = write_held(&job, path, form_name);
    json_reader_close(reader);
    buffer_free(&job.held);
    form_free(&job.form);
    tpeg_arena_free(&job.arena);
    tpeg_writer_free(&job.bytes);
    return status;
}

const cli_command command_encode = {
    .summary = "Turn the JSON form into a stream",
    .usage = "[OPTIONS] FILE",
    .description =
        "Reads frames in the JSON form from a file, or standard input for `-`, and writes their "
        "bytes to standard output. Lengths, counts, selectors and CRCs are derived. It stops at "
        "the first frame that cannot be encoded, and names the line, the path and the cause.",
    .options =
        (const cli_option[]){
            {.name = "output",
             .value = "FORM",
             .help = "Write it as zlib, dab-groups, dab-packets[:ADDRESS], service-frame, "
                     "component-frame, gzip, hex, base64, the bare messages of an application, or "
                     "a bare value of a class. Join layers with commas, outermost first"},
            {0}},
    .examples =
        (const cli_example[]){
            {"Build a stream", "tpegcheck encode frames.json > out.tpg"},
            {"Build compressed frames in DAB packets",
             "tpegcheck encode --output dab-packets,zlib frames.json > out.bin"},
            {"Copy a recording byte for byte",
             "tpegcheck decode --format json in.tpg | tpegcheck encode - > out.tpg"},
            {0}},
    .min_operands = 1,
    .max_operands = 1,
    .run = run,
};
