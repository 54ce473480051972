#include "cases/data.h"

#include <string.h>

#include "base/memory.h"
#include "embedded_file.h"

extern const embedded_file embedded_vectors[];

void data_each(const char *folder, const char *key, data_visitor *visit, void *context)
{
    for (const embedded_file *file = embedded_vectors; file->name; file++) {
        if (strncmp(file->name, folder, strlen(folder)) != 0)
            continue;
        json_t *document = must(json_loadb(file->text, file->size, JSON_ALLOW_NUL, NULL));
        const json_t *entries = json_object_get(document, key);
        for (size_t i = 0; i < json_array_size(entries); i++)
            visit(context, json_array_get(entries, i));
        json_decref(document);
    }
}

const char *data_text(const json_t *entry, const char *key)
{
    return json_string_value(json_object_get(entry, key));
}

tpeg_basis data_basis(const json_t *entry)
{
    tpeg_basis basis = TPEG_STANDARD;
    while (basis < TPEG_INFERRED && strcmp(tpeg_basis_name(basis), data_text(entry, "basis")) != 0)
        basis++;
    return basis;
}
