#include <stdio.h>
#include <unistd.h>

#include "base/file.h"
#include "base/json_reader.h"
#include "base/memory.h"
#include "cli/cli.h"
#include "form/form.h"

/* An inflated multiplex of 4 MiB stays well within this as JSON. */
enum { MAX_FRAME_TEXT = 64 * 1024 * 1024 };

typedef struct {
    form form;
    tpeg_arena arena;
    tpeg_writer bytes;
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
    if (job->bytes.size > 0)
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
    }
    if (result == READ_END && is_empty)
        cli_error("%s: it holds no frame, so the stream is empty", file_label(path));
    if (result == READ_END)
        return STATUS_OK;
    cli_error("%s", why.message);
    return why.bad_content ? STATUS_FAULT : STATUS_ERROR;
}

static int run(const cli_args *args)
{
    const char *path = args->operands.items[0];
    encode_job job = {.form = {.registry = cli_registry(args)}};
    if (!job.form.registry)
        return STATUS_ERROR;
    failure why;
    json_reader *reader = json_reader_open(path, MAX_FRAME_TEXT, &why);
    if (!reader)
        return cli_error("%s", why.message);
    int status = isatty(STDOUT_FILENO)
                     ? cli_error("the output is binary: redirect it to a file or a pipe")
                     : encode_all(&job, reader, path);
    json_reader_close(reader);
    form_free(&job.form);
    tpeg_arena_free(&job.arena);
    tpeg_writer_free(&job.bytes);
    return status;
}

const cli_command command_encode = {
    .summary = "Turn the JSON form into a stream",
    .usage = "FILE",
    .description =
        "Reads frames in the JSON form from a file, or standard input for `-`, and writes their "
        "bytes to standard output. Lengths, counts, selectors and CRCs are derived. It stops at "
        "the first frame that cannot be encoded, and names the line, the path and the cause.",
    .examples =
        (const cli_example[]){
            {"Build a stream", "tpegcheck encode frames.json > out.tpg"},
            {"Copy a recording byte for byte",
             "tpegcheck decode --format json in.tpg | tpegcheck encode - > out.tpg"},
            {0}},
    .min_operands = 1,
    .max_operands = 1,
    .run = run,
};
