/* An application's messages, or one value of a class, with no frame: what --as reads. A decoded
 * tree encodes to the bytes that it came from, so damage is kept. */
#include "carriers/units.h"
#include "carriers/writers.h"

#include "base/memory.h"

#include <stdio.h>
#include <string.h>

enum { PATH_SIZE = 512 };

typedef struct {
    const output_form *form;
    const char *path;
    tpeg_writer bytes;
    size_t found;
} bare_search;

/* A malformed component is known by its id. */
static const tpeg_field *role_of(const tpeg_node *node)
{
    const tpeg_type *holder = tpeg_type_of(node->parent);
    if (node->field != &tpeg_damaged || node->size == 0 || !holder->role_by_id ||
        !holder->role_by_id[node->bytes[0]])
        return node->field;
    return &holder->fields[holder->role_by_id[node->bytes[0]] - 1];
}

static bool holds_path(const tpeg_node *node, const char *path)
{
    char own[PATH_SIZE];
    const tpeg_field *role = role_of(node);
    tpeg_path(role == node->field ? node : node->parent, own, sizeof own);
    size_t length = strlen(own);
    if (role != node->field)
        (void)snprintf(own + length, sizeof own - length, ".%s", role->name);
    length = strlen(own);
    return strncmp(own, path, length) == 0 && strchr(".[", path[length]);
}

static bool is_wanted(const bare_search *search, const tpeg_node *node)
{
    const output_form *form = search->form;
    if (form->part == PART_MESSAGES)
        return tpeg_type_of(node->parent) == form->application->frame &&
               tpeg_is_sub_component(node);
    return role_of(node)->type == form->type && (!search->path || holds_path(node, search->path));
}

static tpeg_status take_unit(void *context, const tpeg_unit *unit)
{
    bare_search *search = context;
    for (const tpeg_node *node = unit->frame; (node = tpeg_walk(unit->frame, node));)
        if (is_wanted(search, node) &&
            (search->found++ == 0 || search->form->part == PART_MESSAGES) &&
            tpeg_encode(node, &search->bytes, NULL, NULL) == TPEG_NO_MEMORY)
            out_of_memory();
    return TPEG_OK;
}

const char *bare_write(const output_form *form, tpeg_reader stream, const char *path, buffer *out)
{
    bare_search search = {.form = form, .path = path};
    units_each(form->registry, stream.at, tpeg_left(&stream), take_unit, &search);
    if (search.bytes.size)
        buffer_add(out, search.bytes.bytes, search.bytes.size);
    tpeg_writer_free(&search.bytes);
    if (form->part == PART_MESSAGES)
        return search.found ? NULL : "a stream with no message of its application";
    if (search.found == 0)
        return "a stream with no value of its class";
    return search.found > 1 ? "several values" : NULL;
}
