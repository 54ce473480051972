#include "layout/layout.h"

#include "base/memory.h"
#include "layout/rows.h"

#include <string.h>

enum { CODES = 256 };

static void write_role(const tpeg_model *model, buffer *out)
{
    if (model->frame)
        buffer_printf(out, "application %u, version %u.%u", model->aid, model->major, model->minor);
    else
        buffer_puts(out, "toolkit");
}

static int applications_first(const void *left, const void *right)
{
    const tpeg_model *a = *(const tpeg_model *const *)left;
    const tpeg_model *b = *(const tpeg_model *const *)right;
    if (!a->frame != !b->frame)
        return a->frame ? -1 : 1;
    return strcmp(a->name, b->name);
}

void layout_list(const tpeg_registry *registry, buffer *out)
{
    size_t count = tpeg_registry_count(registry);
    const tpeg_model **models = xcalloc(count, sizeof(const tpeg_model *));
    for (size_t i = 0; i < count; i++)
        models[i] = tpeg_registry_at(registry, i);
    qsort(models, count, sizeof(const tpeg_model *), applications_first);

    grid rows = {0};
    for (size_t i = 0; i < count; i++) {
        buffer role = {0};
        write_role(models[i], &role);
        GRID_ADD(&rows, models[i]->name, role.data, tpeg_basis_name(models[i]->basis),
                 models[i]->title);
        buffer_free(&role);
    }
    grid_flush(&rows, "", out);
    free(models);
}

static void write_source(const tpeg_type *type, buffer *out)
{
    buffer_printf(out, "  [%s%s%s]\n", type->clause, *type->clause ? ", " : "",
                  tpeg_basis_name(type->basis));
}

static bool declares_table(const tpeg_type *type)
{
    return type->table && type->model && strcmp(type->name, type->table->name) == 0;
}

static void write_table(const tpeg_type *type, buffer *out)
{
    const tpeg_table *table = type->table;
    if (table->subs)
        buffer_printf(out, "tables %s", table->name);
    else
        buffer_printf(out, "table %s \"%s\"", table->name, table->title);
    write_source(type, out);
    for (unsigned code = 0; code < CODES; code++) {
        const char *word = table->words[code];
        if (table->subs && table->subs[code])
            word = table->subs[code]->name;
        if (word)
            buffer_printf(out, "  %5u  %s\n", code, word);
    }
    if (!table->subs)
        buffer_printf(out, "  other  %s\n", table->fallback);
}

static void write_class_heading(const tpeg_type *type, buffer *out)
{
    if (type->kind == TPEG_STRUCTURE)
        buffer_printf(out, "structure %s", type->name);
    else if (type->is_abstract)
        buffer_printf(out, "abstract %s", type->name);
    else
        buffer_printf(out, "component %u %s", type->id, type->name);
    if (type->parent)
        buffer_printf(out, " extends %s.%s", type->parent->model->name, type->parent->name);
    if (type->nonempty)
        buffer_puts(out, ", not empty");
    write_source(type, out);
}

void layout_type(const tpeg_type *type, buffer *out)
{
    grid rows = {0};
    if (declares_table(type)) {
        write_table(type, out);
    } else if (type->kind == TPEG_COMPONENT_FRAME) {
        buffer_puts(out, "component frame");
        write_source(type, out);
        rows_of_frame(type->model, &rows);
    } else if (tpeg_holds_nodes(type)) {
        write_class_heading(type, out);
        rows_of_class(type, &rows);
    } else {
        buffer_printf(out, "type %s", type->name);
        write_source(type, out);
        rows_of_leaf(type, &rows);
    }
    grid_flush(&rows, "  ", out);
}

void layout_model(const tpeg_model *model, buffer *out)
{
    buffer_printf(out, "%s: %s (", model->name, model->title);
    write_role(model, out);
    buffer_puts(out, ")\nColumns: size in bytes, when or how often, JSON key, type, notes.\n");
    for (size_t i = 0; i < model->type_count; i++) {
        buffer_putc(out, '\n');
        layout_type(model->types[i], out);
    }
}
