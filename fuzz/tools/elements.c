#include "elements.h"

#include <glob.h>
#include <string.h>

#include "base/file.h"
#include "base/json_reader.h"
#include "base/memory.h"
#include "carriers/units.h"
#include "cli/cli.h"
#include "form/form.h"

enum { MAX_FILE = 16 * 1024 * 1024 };

reach reach_new(const tpeg_registry *registry)
{
    return (reach){.registry = registry,
                   .fields = xcalloc(tpeg_registry_field_count(registry) + 1, sizeof(bool))};
}

void reach_free(reach *reached)
{
    free(reached->fields);
}

static void mark(reach *reached, const tpeg_node *root, const tpeg_diagnostics *diagnostics)
{
    for (const tpeg_node *node = root; node; node = tpeg_walk(root, node))
        reached->fields[node->field->serial] |= !node->raw;
    for (size_t i = 0; i < diagnostics->count; i++) {
        reached->codes[diagnostics->items[i].code] = true;
        reached->faults += tpeg_describe_code(diagnostics->items[i].code)->severity != TPEG_NOTE;
    }
}

static tpeg_status mark_unit(void *reached, const tpeg_unit *unit)
{
    mark(reached, unit->frame, unit->diagnostics);
    return TPEG_OK;
}

void reach_add(reach *reached, const seed *input)
{
    if (!input->name) {
        units_each(reached->registry, input->bytes, input->size, mark_unit, reached);
        return;
    }
    const tpeg_model *application = tpeg_find_model(reached->registry, input->name);
    const tpeg_type *type = tpeg_find_type(reached->registry, input->name);
    tpeg_reader reader = tpeg_reader_of(input->bytes, input->size);
    tpeg_arena arena = {0};
    tpeg_diagnostics diagnostics = {0};
    tpeg_node *root = NULL;
    if (application)
        tpeg_decode_messages(&arena, application, input->character_table, input->bytes, input->size,
                             &root, &diagnostics);
    else if (type)
        tpeg_decode(&arena, type->value, &reader, &root, &diagnostics);
    mark(reached, root, &diagnostics);
    tpeg_diagnostics_free(&diagnostics);
    tpeg_arena_free(&arena);
}

bool reach_has(const reach *reached, const tpeg_field *field)
{
    return reached->fields[field->serial];
}

size_t reach_news(const reach *reached, const reach *known)
{
    size_t news = 0;
    for (size_t i = 1; i <= tpeg_registry_field_count(known->registry); i++)
        news += reached->fields[i] && !known->fields[i];
    for (size_t i = 0; i < TPEG_D_CODES; i++)
        news += reached->codes[i] && !known->codes[i];
    return news;
}

bool is_element(const tpeg_type *type, const tpeg_field *field)
{
    return !type->is_abstract && !(field->type->is_abstract && field->type->kind != TPEG_CHOICE);
}

static _Noreturn void give_up(const failure *why)
{
    exit(cli_error("%s", why->message));
}

static void take_vector(const json_t *vector, seed_fn take, void *context)
{
    const json_t *runs = json_object_get(vector, "bytes");
    const char *kind = json_string_value(json_object_get(vector, "kind"));
    json_int_t table = json_integer_value(json_object_get(vector, "characterTable"));
    tpeg_writer bytes = {0};
    for (size_t i = 0; i < json_array_size(runs); i++)
        form_read_hex(json_array_get(json_array_get(runs, i), 0), &bytes);
    const char *key = kind && strcmp(kind, "message") == 0 ? "application" : "type";
    seed input = {json_string_value(json_object_get(vector, key)),
                  table ? (uint8_t)table : TPEG_LATIN_1, bytes.bytes, bytes.size};
    take(context, json_string_value(json_object_get(vector, "id")), &input);
    tpeg_writer_free(&bytes);
}

static void take_file(const char *path, const char *folder, seed_fn take, void *context)
{
    failure why;
    if (strcmp(folder, "golden") == 0) {
        json_t *file = json_read_file(path, MAX_FILE, &why);
        if (!file)
            give_up(&why);
        const json_t *vectors = json_object_get(file, "vectors");
        for (size_t i = 0; i < json_array_size(vectors); i++)
            take_vector(json_array_get(vectors, i), take, context);
        json_decref(file);
        return;
    }
    buffer content = {0};
    if (!file_read(path, MAX_FILE, &content, &why))
        give_up(&why);
    seed input = {.bytes = (const uint8_t *)buffer_text(&content), .size = content.size};
    size_t name = strcspn(buffer_text(&content), "\n");
    if (strcmp(folder, "bare") == 0 && name + 2 <= content.size) {
        content.data[name] = '\0';
        input = (seed){content.data, input.bytes[name + 1], input.bytes + name + 2,
                       content.size - name - 2};
    }
    take(context, path, &input);
    buffer_free(&content);
}

void seeds_each(const char *folder, seed_fn take, void *context)
{
    static const char *const parts[] = {"golden", "stream", "bare"};
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
        char *pattern = xprintf("%s/%s/*", folder, parts[i]);
        glob_t found = {0};
        glob(pattern, 0, NULL, &found);
        for (size_t k = 0; k < found.gl_pathc; k++)
            take_file(found.gl_pathv[k], parts[i], take, context);
        globfree(&found);
        free(pattern);
    }
}
