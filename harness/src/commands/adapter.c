#include <stdio.h>
#include <string.h>

#include "base/json_writer.h"
#include "base/memory.h"
#include "cli/cli.h"
#include "subject/reference.h"

static int answer_line(reference_adapter *adapter, const char *line, size_t size, size_t number)
{
    if (strspn(line, " \t\r\n") == size)
        return STATUS_OK;
    json_error_t error;
    json_t *request = json_loadb(line, size, JSON_ALLOW_NUL, &error);
    if (!request) {
        cli_error("line %zu is not a JSON request: %s", number, error.text);
        return STATUS_FAULT;
    }
    json_t *reply = reference_answer(adapter, request);
    buffer text = {0};
    json_write(&text, reply, FORM_DIGITS);
    bool written = puts(text.data) >= 0 && fflush(stdout) == 0;
    buffer_free(&text);
    json_decref(reply);
    json_decref(request);
    return written ? STATUS_OK : STATUS_ERROR;
}

static int run(const cli_args *args)
{
    const tpeg_registry *registry = cli_registry(args);
    if (!registry)
        return STATUS_ERROR;
    memory_tune_for_json();
    reference_adapter adapter;
    reference_open(&adapter, registry);
    char *line = NULL;
    size_t capacity = 0;
    int status = STATUS_OK;
    ssize_t size = 0;
    for (size_t number = 1; status == STATUS_OK && (size = getline(&line, &capacity, stdin)) > 0;
         number++)
        status = answer_line(&adapter, line, (size_t)size, number);
    free(line);
    reference_close(&adapter);
    return status;
}

const cli_command command_adapter = {
    .summary = "Speak the adapter protocol for the reference codec",
    .usage = "",
    .description =
        "Answers requests on standard input, one line of JSON each. `tpegcheck run` uses "
        "it when no subject is given. Use it to see the reply that your own adapter "
        "should give.",
    .examples =
        (const cli_example[]){
            {"Decode one number",
             "echo '{\"id\":1,\"op\":\"decodePrimitive\",\"type\":\"IntSiLoMB\",\"hex\":\"ed57\"}' "
             "| "
             "tpegcheck adapter"},
            {0}},
    .run = run,
};
