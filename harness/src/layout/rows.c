#include "layout/rows.h"

#include "layout/notes.h"

#include <inttypes.h>
#include <stdio.h>

enum { CELL = 48 };

static const struct {
    const char *size, *type;
} prefixes[] = {
    [TPEG_PREFIX_U8] = {"1", "IntUnTi"},
    [TPEG_PREFIX_U16] = {"2", "IntUnLi"},
    [TPEG_PREFIX_MULTIBYTE] = {"1-5", "IntUnLoMB"},
};

static void add_prefix(grid *rows, tpeg_prefix prefix, const char *when, const char *name,
                       const char *note)
{
    GRID_ADD(rows, prefixes[prefix].size, when, name, prefixes[prefix].type, note);
}

static void size_of(const tpeg_type *type, char size[CELL])
{
    switch (type->kind) {
    case TPEG_INTEGER:
    case TPEG_FLOAT:
        snprintf(size, CELL, "%u", type->size);
        break;
    case TPEG_MULTIBYTE:
        snprintf(size, CELL, "%s", prefixes[TPEG_PREFIX_MULTIBYTE].size);
        break;
    case TPEG_FLAG:
        snprintf(size, CELL, "0");
        break;
    case TPEG_STRING:
    case TPEG_BYTES:
        if (type->prefix == TPEG_PREFIX_NONE)
            snprintf(size, CELL, "rest");
        else
            snprintf(size, CELL, "%s+n", prefixes[type->prefix].size);
        break;
    default:
        snprintf(size, CELL, "n");
    }
}

/* A class of another model is qualified, since that is the name by which to look it up. */
static void name_of(const tpeg_type *type, const tpeg_type *class, buffer *name)
{
    if (type->kind == TPEG_COMPONENT && !type->is_abstract)
        buffer_printf(name, "%u ", type->id);
    if (tpeg_holds_nodes(type) && type->model && class && type->model != class->model)
        buffer_printf(name, "%s.", type->model->name);
    buffer_puts(name, type->name);
}

static void add_value(grid *rows, const char *when, const tpeg_field *field, const tpeg_type *class)
{
    bool is_list = field->type->kind == TPEG_LIST;
    const tpeg_type *type = is_list ? field->type->item->type : field->type;
    char size[CELL];
    buffer key = {0};
    buffer name = {0};
    buffer notes = {0};
    size_of(type, size);
    buffer_printf(&key, "%s%s", field->name, is_list || field->repeats ? "[]" : "");
    name_of(type, class, &name);
    if (is_list && field->type->prefix == TPEG_PREFIX_NONE)
        notes_add(&notes, "repeats to the end");
    if (field->presence == TPEG_CHILD)
        notes_add(&notes, field->ordered ? "ordered" : "unordered");
    for (size_t i = 0; type->kind == TPEG_CHOICE && i < type->field_count; i++)
        notes_add(&notes, "%s%u %s", i == 0 ? "one of " : "", type->fields[i].type->id,
                  type->fields[i].name);
    notes_of_type(type, &notes);
    notes_of_field(field, class, &notes);
    GRID_ADD(rows, size, when, key.data, name.data, notes.data);
    buffer_free(&key);
    buffer_free(&name);
    buffer_free(&notes);
}

static void add_count(grid *rows, const char *when, const tpeg_type *list)
{
    char bounds[CELL];
    if (list->max >= UINT32_MAX)
        snprintf(bounds, CELL, "%" PRId64 " or more", list->min);
    else
        snprintf(bounds, CELL, "%" PRId64 "..%" PRId64, list->min, list->max);
    add_prefix(rows, list->prefix, when, "(count)", bounds);
}

static void add_attribute(grid *rows, const tpeg_field *field, const tpeg_type *class)
{
    char when[CELL] = "";
    if (field->presence == TPEG_SELECTED)
        snprintf(when, CELL, "bit %u", field->bit);
    else if (field->presence == TPEG_NONZERO)
        snprintf(when, CELL, "if not 0");
    if (field->type->kind == TPEG_LIST && field->type->prefix != TPEG_PREFIX_NONE)
        add_count(rows, when, field->type);
    add_value(rows, when, field, class);
}

static void add_selector(grid *rows, const tpeg_type *class)
{
    const char *when = class->selector_optional ? "if any left" : "";
    if (class->selector == TPEG_BITSWITCH)
        GRID_ADD(rows, "1", when, "(selector)", "bitswitch", "bit 0 is 01 hex");
    else
        GRID_ADD(rows, "1+", when, "(selector)", "BitArray", "bit 0 is 40 hex");
}

static void add_attributes(grid *rows, const tpeg_type *class)
{
    for (size_t i = 0; i <= class->attribute_count; i++) {
        if (class->has_length && class->length_at == i)
            add_prefix(rows, TPEG_PREFIX_U16, "", "(length)", "of all that follows");
        if (class->selector != TPEG_NO_SELECTOR && class->selector_at == i)
            add_selector(rows, class);
        if (i < class->attribute_count && class->fields[i].presence != TPEG_DETAIL)
            add_attribute(rows, &class->fields[i], class);
    }
}

static const char *multiplicity(const tpeg_field *role)
{
    if (role->repeats)
        return role->required ? "1..n" : "0..n";
    return role->required ? "1" : "0..1";
}

static void add_children(grid *rows, const tpeg_type *class)
{
    if (class->counts_children)
        add_prefix(rows, TPEG_PREFIX_U8, "", "(count)", "of what follows");
    const tpeg_field *previous = NULL;
    for (size_t i = class->attribute_count; i < class->field_count; i++) {
        const tpeg_field *role = &class->fields[i];
        if (role->presence != TPEG_CHILD)
            continue;
        /* The classes of an abstract role share its multiplicity. */
        bool same_role = previous && previous->mask == role->mask;
        add_value(rows, same_role ? "or" : multiplicity(role), role, class);
        previous = role;
    }
}

static void add_header(grid *rows, const tpeg_type *component)
{
    char id[CELL] = "that of the concrete class";
    if (!component->is_abstract)
        snprintf(id, CELL, "%02X hex", component->id);
    add_prefix(rows, TPEG_PREFIX_U8, "", "(id)", id);
    if (component->prefix != TPEG_PREFIX_MULTIBYTE) {
        add_prefix(rows, component->prefix, "", "(length)", "of all that follows");
        return;
    }
    add_prefix(rows, TPEG_PREFIX_MULTIBYTE, "", "(lengthComp)", "of all that follows");
    add_prefix(rows, TPEG_PREFIX_MULTIBYTE, "", "(lengthAttr)", "of the attributes");
}

void rows_of_class(const tpeg_type *type, grid *rows)
{
    if (type->kind == TPEG_COMPONENT)
        add_header(rows, type);
    add_attributes(rows, type);
    add_children(rows, type);
}

void rows_of_frame(const tpeg_model *application, grid *rows)
{
    const tpeg_type *frame = application->frame;
    GRID_ADD(rows, "1", "", "scid", "IntUnTi");
    add_prefix(rows, TPEG_PREFIX_U16, "", "(length)", "of all that follows the header CRC");
    add_prefix(rows, TPEG_PREFIX_U16, "", "(header CRC)", "");
    const tpeg_field *priority = tpeg_find_field(frame, "groupPriority");
    if (priority)
        add_value(rows, "", priority, frame);
    add_children(rows, frame);
    if (application->has_data_crc)
        add_prefix(rows, TPEG_PREFIX_U16, "", "(data CRC)", "");
}

void rows_of_leaf(const tpeg_type *type, grid *rows)
{
    char size[CELL];
    buffer notes = {0};
    size_of(type, size);
    if (type->kind == TPEG_INTEGER || type->kind == TPEG_MULTIBYTE)
        notes_add(&notes, type->is_signed ? "signed" : "unsigned");
    notes_of_type(type, &notes);
    GRID_ADD(rows, size, "", "", type->name, notes.data);
    buffer_free(&notes);
}
