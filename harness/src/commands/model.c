/* tpegcheck model: checks a model and prints the binary layout that the rules give it. */
#include "base/escape.h"
#include "base/suggest.h"
#include "cli/cli.h"
#include "layout/layout.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

static bool looks_like_a_path(const char *operand)
{
    const char *extension = strrchr(operand, '.');
    return strcmp(operand, "-") == 0 || strchr(operand, '/') ||
           (extension && strcmp(extension, ".tpm") == 0);
}

/* The model whose name stands before the dot of "model.Type", or NULL. */
static const tpeg_model *qualifier_of(const tpeg_registry *registry, const char *name)
{
    buffer qualifier = {0};
    buffer_add(&qualifier, name, strcspn(name, "."));
    const tpeg_model *model = tpeg_find_model(registry, buffer_text(&qualifier));
    buffer_free(&qualifier);
    return model;
}

static int refuse_type(const tpeg_model *model, const char *name)
{
    name_suggestion near = {.typed = name};
    for (size_t i = 0; i < model->type_count; i++)
        suggest(&near, model->types[i]->name);
    if (near.best)
        return cli_error("%s declares no '%s'; did you mean %s.%s?", model->name, name, model->name,
                         near.best);
    return cli_error("%s declares no '%s'; `tpegcheck model %s` shows what it has", model->name,
                     name, model->name);
}

static int refuse_name(const tpeg_registry *registry, const char *name)
{
    const tpeg_model *model = qualifier_of(registry, name);
    if (model)
        return refuse_type(model, name + strlen(model->name) + 1);
    name_suggestion near = {.typed = name};
    for (size_t i = 0; i < tpeg_registry_count(registry); i++)
        suggest(&near, tpeg_registry_at(registry, i)->name);
    if (near.best)
        return cli_error("no model or file is called '%s'; did you mean %s?", name, near.best);
    return cli_error("no model or file is called '%s'; `tpegcheck model` lists the models", name);
}

static int describe_file(tpeg_registry *registry, const char *path, buffer *out)
{
    const tpeg_model *model = NULL;
    int status = cli_load_model(registry, path, &model);
    if (status == STATUS_OK)
        layout_model(model, out);
    return status;
}

static int describe(tpeg_registry *registry, const char *operand, buffer *out)
{
    if (looks_like_a_path(operand))
        return describe_file(registry, operand, out);
    const tpeg_model *model = tpeg_find_model(registry, operand);
    const tpeg_type *type = tpeg_find_type(registry, operand);
    if (model)
        layout_model(model, out);
    else if (type)
        layout_type(type, out);
    else if (access(operand, F_OK) == 0)
        return describe_file(registry, operand, out);
    else
        return refuse_name(registry, operand);
    return STATUS_OK;
}

static int run(const cli_args *args)
{
    tpeg_registry *registry = cli_registry(args);
    if (!registry)
        return STATUS_ERROR;
    buffer text = {0};
    int status = STATUS_OK;
    if (args->operands.count == 0)
        layout_list(registry, &text);
    else
        status = describe(registry, args->operands.items[0], &text);

    buffer shown = {0};
    escape_terminal_lines(&shown, buffer_text(&text), text.size);
    fputs(buffer_text(&shown), stdout);
    buffer_free(&shown);
    buffer_free(&text);
    return status;
}

static const cli_example examples[] = {
    {"List the models", "tpegcheck model"},
    {"Show the layout and the JSON keys of parking information", "tpegcheck model pki"},
    {"Show one class", "tpegcheck model tec.DirectCause"},
    {"Check a model of your own", "tpegcheck model ferry.tpm"},
    {0},
};

const cli_command command_model = {
    .summary = "Check a model and print its binary layout",
    .usage = "[FILE | NAME | NAME.TYPE]",
    .description =
        "Prints the bytes that the rules derive from a model: headers, selectors and their bits, "
        "counts, widths and JSON keys, with the clause and basis of each class. Without an "
        "argument it lists the models. A fault in FILE is reported with its line and column, and "
        "the exit status is then 1.",
    .examples = examples,
    .max_operands = 1,
    .run = run,
};
