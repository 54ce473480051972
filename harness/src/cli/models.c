/* The --model option: model files, and the files that they import. */
#include "base/file.h"
#include "base/memory.h"
#include "base/text_reader.h"
#include "cli/options.h"

#include <string.h>
#include <unistd.h>

typedef struct source {
    char *path;
    buffer text;
    struct source *next;
} source;

typedef struct {
    const char *path; /* of the model that was asked for */
    source *sources;
    bool unreadable;
    failure why;
} loader;

/* Takes over `path`. */
static const source *read_source(loader *load, char *path)
{
    source *file = xcalloc(1, sizeof *file);
    file->path = path;
    file->next = load->sources;
    load->sources = file;
    if (text_read_file(path, TPEG_MAX_MODEL_SIZE, &file->text, &load->why))
        return file;
    load->unreadable = true;
    return NULL;
}

static bool import_beside(void *context, const char *name, const char **file, const char **text,
                          size_t *size)
{
    loader *load = context;
    const char *slash = strrchr(load->path, '/');
    char *path = xprintf("%.*s%s.tpm", slash ? (int)(slash - load->path) + 1 : 0, load->path, name);
    if (access(path, F_OK) != 0) { /* the library's error points at the import */
        free(path);
        return false;
    }
    const source *imported = read_source(load, path);
    if (!imported)
        return false;
    *file = imported->path;
    *text = imported->text.data;
    *size = imported->text.size;
    return true;
}

static int load_model(loader *load, tpeg_registry *registry, const tpeg_model **model)
{
    tpeg_error error = {0};
    tpeg_status status = TPEG_OK;
    const source *file = read_source(load, xstrdup(load->path));
    if (file)
        status = tpeg_registry_load(registry, file_label(file->path), file->text.data,
                                    file->text.size, import_beside, load, model, &error);
    if (status == TPEG_NO_MEMORY)
        out_of_memory();
    if (load->unreadable) {
        cli_error("%s", load->why.message);
        return load->why.bad_content ? STATUS_FAULT : STATUS_ERROR;
    }
    if (status == TPEG_OK)
        return STATUS_OK;
    if (error.line > 0)
        cli_error("%s:%u:%u: %s", error.file, error.line, error.column, error.message);
    else
        cli_error("%s: %s", error.file[0] ? error.file : file_label(load->path), error.message);
    return STATUS_FAULT;
}

int cli_load_model(tpeg_registry *registry, const char *path, const tpeg_model **model)
{
    loader load = {.path = path};
    int status = load_model(&load, registry, model);
    while (load.sources) {
        source *file = load.sources;
        load.sources = file->next;
        free(file->path);
        buffer_free(&file->text);
        free(file);
    }
    return status;
}

tpeg_registry *cli_registry(const cli_args *args)
{
    if (args->state->registry)
        return args->state->registry;
    tpeg_registry *registry = NULL;
    tpeg_status status = tpeg_registry_new(NULL, &registry);
    if (status != TPEG_OK) {
        cli_error("cannot load the built-in models: %s", tpeg_status_text(status));
        return NULL;
    }
    string_list paths = cli_values(args, "model");
    for (size_t i = 0; i < paths.count; i++) {
        if (cli_load_model(registry, paths.items[i], NULL) != STATUS_OK) {
            tpeg_registry_free(registry);
            return NULL;
        }
    }
    args->state->registry = registry;
    return registry;
}
