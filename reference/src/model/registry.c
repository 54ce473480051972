/* The set of loaded models, and the loading of one with its imports. */
#include <string.h>

#include "../arena.h"
#include "embedded_file.h"
#include "syntax.h"

extern const embedded_file tpeg_built_in_models[];

typedef struct {
    const tpeg_model *model;
    tpeg_arena arena; /* which holds the model */
} entry;

struct tpeg_registry {
    const tpeg_allocator *allocator;
    entry *entries;
    size_t count, capacity;
    uint32_t field_count;
};

/* One file in a chain of imports. */
typedef struct request {
    const struct request *importer;
    const char *name; /* the model that it must hold, or NULL; once parsed, the one it holds */
    const char *file, *text;
    size_t size;
    int depth;
    bool built_in;
    tpeg_import_fn import;
    void *context;
} request;

static tpeg_status load_file(tpeg_registry *registry, request *job, tpeg_error *error);

static bool import_model(tpeg_registry *registry, loader *load, const request *job, import *wanted)
{
    const char *name = wanted->name.text;
    for (const request *above = job; above; above = above->importer)
        if (strcmp(above->name, name) == 0)
            return tpeg__fail(load, wanted->name.at, "import cycle: '%s' imports '%s' again",
                              job->name, name);
    if (!tpeg_find_model(registry, name)) {
        request next = *job;
        next.importer = job;
        next.name = name;
        if (++next.depth > MAX_CHAIN)
            return tpeg__past_limit(load, wanted->name.at, "levels of imports", MAX_CHAIN);
        if (!job->import || !job->import(job->context, name, &next.file, &next.text, &next.size))
            return tpeg__fail(load, wanted->name.at, "cannot find the model '%s' to import", name);
        load->status = load_file(registry, &next, load->error);
    }
    wanted->model = tpeg_find_model(registry, name);
    return load->status == TPEG_OK;
}

static bool run_stages(tpeg_registry *registry, loader *load, request *job)
{
    if (job->size > TPEG_MAX_MODEL_SIZE)
        return tpeg__past_limit(load, (place){0, 0}, "MiB in a model file",
                                TPEG_MAX_MODEL_SIZE >> 20);
    load->model = tpeg__load_alloc(load, load->arena, sizeof *load->model);
    if (!load->model || !tpeg__parse(load, job->text, job->size))
        return false;
    const char *name = load->model->name;
    if (job->name && strcmp(job->name, name) != 0)
        return tpeg__fail(load, load->name.at, "the file was imported as '%s' but holds '%s'",
                          job->name, name);
    if (tpeg_find_model(registry, name))
        return tpeg__fail(load, load->name.at, "a model named '%s' is loaded already", name);
    job->name = name;
    for (import *each = load->imports; each; each = each->next)
        if (!import_model(registry, load, job, each))
            return false;
    load->first_serial = load->serial = registry->field_count;
    return tpeg__resolve(load) && tpeg__check_shapes(load);
}

static tpeg_status keep(tpeg_registry *registry, const loader *load, const request *job)
{
    tpeg_model *model = load->model;
    model->built_in = job->built_in;
    model->source = job->built_in ? job->text : tpeg_arena_copy(load->arena, job->text, job->size);
    model->source_size = job->size;
    entry *entries = tpeg__grow(registry->allocator, registry->entries, &registry->capacity,
                                registry->count, sizeof *entries);
    if (entries)
        registry->entries = entries;
    if (!entries || !model->source)
        return TPEG_NO_MEMORY;
    entries[registry->count++] = (entry){model, *load->arena};
    registry->field_count = load->serial;
    return TPEG_OK;
}

static tpeg_status load_file(tpeg_registry *registry, request *job, tpeg_error *error)
{
    tpeg_arena arena = {.allocator = registry->allocator};
    loader load = {.arena = &arena,
                   .scratch = {.allocator = registry->allocator},
                   .file = job->file,
                   .error = error,
                   .registry = registry};
    tpeg_status status =
        run_stages(registry, &load, job) ? keep(registry, &load, job) : load.status;
    tpeg_arena_free(&load.scratch);
    if (status != TPEG_OK)
        tpeg_arena_free(&arena);
    return status;
}

tpeg_status tpeg_registry_load(tpeg_registry *registry, const char *file, const char *text,
                               size_t size, tpeg_import_fn import_text, void *context,
                               const tpeg_model **model, tpeg_error *error)
{
    tpeg_error cause = {.message = "out of memory"};
    request job = {.file = file ? file : "",
                   .text = text,
                   .size = size,
                   .import = import_text,
                   .context = context};
    tpeg_status status = load_file(registry, &job, &cause);
    if (model)
        *model = status == TPEG_OK ? registry->entries[registry->count - 1].model : NULL;
    if (error && status != TPEG_OK)
        *error = cause;
    return status;
}

static bool import_built_in(void *context, const char *name, const char **file, const char **text,
                            size_t *size)
{
    (void)context;
    size_t length = strlen(name);
    for (const embedded_file *each = tpeg_built_in_models; each->name; each++) {
        if (strncmp(each->name, name, length) == 0 && strcmp(each->name + length, ".tpm") == 0) {
            *file = each->name;
            *text = each->text;
            *size = each->size;
            return true;
        }
    }
    return false;
}

static tpeg_status load_built_in(tpeg_registry *registry, const embedded_file *file)
{
    for (size_t i = 0; i < registry->count; i++)
        if (registry->entries[i].model->source == file->text)
            return TPEG_OK;
    tpeg_error error;
    request job = {.file = file->name,
                   .text = file->text,
                   .size = file->size,
                   .built_in = true,
                   .import = import_built_in};
    return load_file(registry, &job, &error);
}

tpeg_status tpeg_registry_new(const tpeg_allocator *allocator, tpeg_registry **registry)
{
    *registry = tpeg__new(allocator, sizeof **registry);
    if (!*registry)
        return TPEG_NO_MEMORY;
    (*registry)->allocator = allocator;
    /* The general types come first, as the others use them without an import. */
    embedded_file general = {0};
    import_built_in(NULL, "typ", &general.name, &general.text, &general.size);
    tpeg_status status = load_built_in(*registry, &general);
    for (const embedded_file *file = tpeg_built_in_models; file->name && status == TPEG_OK; file++)
        status = load_built_in(*registry, file);
    if (status != TPEG_OK) {
        tpeg_registry_free(*registry);
        *registry = NULL;
    }
    return status;
}

void tpeg_registry_free(tpeg_registry *registry)
{
    if (!registry)
        return;
    for (size_t i = 0; i < registry->count; i++)
        tpeg_arena_free(&registry->entries[i].arena);
    tpeg_free(registry->allocator, registry->entries);
    tpeg_free(registry->allocator, registry);
}

size_t tpeg_registry_count(const tpeg_registry *registry)
{
    return registry->count;
}

const tpeg_model *tpeg_registry_at(const tpeg_registry *registry, size_t index)
{
    return index < registry->count ? registry->entries[index].model : NULL;
}

uint32_t tpeg_registry_field_count(const tpeg_registry *registry)
{
    return registry->field_count;
}
