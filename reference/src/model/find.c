/* Look-ups in a registry. */
#include <string.h>

#include "syntax.h"

static const tpeg_model *model_named(const tpeg_registry *registry, const char *name, size_t size)
{
    for (size_t i = 0; i < tpeg_registry_count(registry); i++) {
        const tpeg_model *model = tpeg_registry_at(registry, i);
        if (strncmp(model->name, name, size) == 0 && model->name[size] == '\0')
            return model;
    }
    return NULL;
}

const tpeg_model *tpeg_find_model(const tpeg_registry *registry, const char *name)
{
    return model_named(registry, name, strlen(name));
}

const tpeg_model *tpeg_find_application(const tpeg_registry *registry, uint16_t aid)
{
    for (size_t i = tpeg_registry_count(registry); i > 0; i--) {
        const tpeg_model *model = tpeg_registry_at(registry, i - 1);
        if (model->frame && model->aid == aid)
            return model;
    }
    return NULL;
}

const tpeg_type *tpeg_find_type(const tpeg_registry *registry, const char *name)
{
    const char *dot = strchr(name, '.');
    if (dot)
        return tpeg__type_in(model_named(registry, name, (size_t)(dot - name)), dot + 1);
    const tpeg_type *type = tpeg__find_primitive(name);
    if (!type)
        type = tpeg__type_in(tpeg_find_model(registry, "typ"), name);
    return type ? type : tpeg__type_in(tpeg_find_model(registry, "typ_tables"), name);
}

const tpeg_field *tpeg_find_field(const tpeg_type *type, const char *name)
{
    for (size_t i = 0; type && i < type->field_count; i++)
        if (strcmp(type->fields[i].name, name) == 0)
            return &type->fields[i];
    return NULL;
}

bool tpeg_type_is(const tpeg_type *type, const char *model, const char *name)
{
    for (; type; type = type->parent)
        if (type->model && strcmp(type->name, name) == 0 && strcmp(type->model->name, model) == 0)
            return true;
    return false;
}

const char *tpeg_basis_name(tpeg_basis basis)
{
    static const char *const names[] = {"standard", "corroborated", "inferred"};
    return basis <= TPEG_INFERRED ? names[basis] : "unknown";
}
