/* The layout of one class: what it inherits, then each line of its body. */
#include <string.h>

#include "draft.h"

bool tpeg__number_field(loader *load, tpeg_field *field, place at)
{
    if (load->serial - load->first_serial == MAX_MODEL_FIELDS)
        return tpeg__past_limit(load, at, "fields in a model", MAX_MODEL_FIELDS);
    field->serial = ++load->serial;
    return true;
}

static const tpeg_field *find(const tpeg_field *fields, size_t count, const char *name)
{
    return tpeg_find_field(&(tpeg_type){.fields = fields, .field_count = count}, name);
}

/* The JSON form has other uses for these keys. */
static bool is_reserved(const draft *class_draft, const char *name)
{
    static const char *const details[] = {"_unknown", "_damaged", "_extra",       "_selector",
                                          "_count",   "_order",   "_lengthWidth", "_attrWidth",
                                          "_wire",    "_raw"};
    for (size_t i = 0; i < sizeof details / sizeof *details; i++)
        if (strcmp(name, details[i]) == 0)
            return true;
    return class_draft->type->kind == TPEG_COMPONENT_FRAME && strcmp(name, "application") == 0;
}

bool tpeg__draft_add(draft *class_draft, tpeg_field field, place at)
{
    loader *load = class_draft->load;
    if (class_draft->count == MAX_CLASS_FIELDS)
        return tpeg__past_limit(load, at, "fields in a class", MAX_CLASS_FIELDS);
    if (find(class_draft->fields, class_draft->count, field.name))
        return tpeg__fail(load, at, "'%s' has two fields named '%s'", class_draft->type->name,
                          field.name);
    if (is_reserved(class_draft, field.name))
        return tpeg__fail(load, at, "the JSON form reserves the key '%s'", field.name);
    field.owner = class_draft->type;
    if (!tpeg__number_field(load, &field, at))
        return false;
    class_draft->attributes += field.presence != TPEG_CHILD;
    class_draft->fields[class_draft->count++] = field;
    return true;
}

const tpeg_field *tpeg__draft_attribute(draft *class_draft, mention name)
{
    const tpeg_field *field = find(class_draft->fields, class_draft->count, name.text);
    if (field && field->presence != TPEG_CHILD)
        return field;
    tpeg__fail(class_draft->load, name.at, "no earlier attribute is named '%s'", name.text);
    return NULL;
}

static bool index_roles(loader *load, tpeg_type *type, place at)
{
    uint8_t *role_by_id = tpeg__load_alloc(load, load->arena, 256);
    type->role_by_id = role_by_id;
    for (size_t i = type->attribute_count; role_by_id && i < type->field_count; i++) {
        const tpeg_field *role = &type->fields[i];
        uint8_t *slot = &role_by_id[role->type->id];
        if (*slot)
            return tpeg__fail(load, at, "duplicate id %u: '%s' and '%s' are both in '%s'",
                              role->type->id, type->fields[*slot - 1].name, role->name, type->name);
        *slot = (uint8_t)(i + 1);
        type->required_roles |= role->required ? role->mask : 0;
    }
    return role_by_id != NULL;
}

/* Attributes come first on the wire, then the ordered roles, then the others. */
static int section_of(const tpeg_field *field)
{
    return field->presence != TPEG_CHILD ? 0 : 2 - field->ordered;
}

/* Most values on air are of one byte, and this lets the decoder check them in one step. */
static void mark_lone_bytes(tpeg_field *field)
{
    const tpeg_type *type = field->type;
    int64_t end = 0;
    if (type->kind == TPEG_MULTIBYTE)
        end = type->is_signed ? 0x40 : 0x80;
    else if (type->kind == TPEG_INTEGER && type->size == 1 && !field->by)
        end = type->is_signed ? 0x80 : 0x100;
    memset(field->lone_bytes, 0, sizeof field->lone_bytes);
    for (int64_t byte = type->min > 0 ? type->min : 0; byte < end && byte <= type->max; byte++)
        if (!type->table || type->table->words[byte])
            field->lone_bytes[byte / 64] |= UINT64_C(1) << byte % 64;
}

bool tpeg__draft_finish(draft *class_draft, place at)
{
    loader *load = class_draft->load;
    tpeg_type *type = class_draft->type;
    tpeg_field *fields = tpeg__load_alloc(load, load->arena, class_draft->count * sizeof *fields);
    if (!fields)
        return false;
    size_t count = 0;
    for (int section = 0; section < 3; section++)
        for (size_t i = 0; i < class_draft->count; i++)
            if (section_of(&class_draft->fields[i]) == section)
                fields[count++] = class_draft->fields[i];
    for (size_t i = 0; i < count; i++) {
        fields[i].by = fields[i].by ? find(fields, i, fields[i].by->name) : NULL;
        fields[i].needs = fields[i].needs ? find(fields, i, fields[i].needs->name) : NULL;
        mark_lone_bytes(&fields[i]);
        if (fields[i].presence != TPEG_SELECTED && fields[i].presence != TPEG_CHILD)
            type->optional_from = i + 1;
    }
    type->fields = fields;
    type->field_count = count;
    type->attribute_count = class_draft->attributes;
    return !type->has_children || index_roles(load, type, at);
}

static bool inherit(draft *class_draft, const tpeg_type *parent, place at)
{
    tpeg_type *type = class_draft->type;
    type->selector = parent->selector;
    type->selector_at = parent->selector_at;
    type->selector_mask = parent->selector_mask;
    type->selector_optional = parent->selector_optional;
    type->has_length = parent->has_length;
    type->length_at = parent->length_at;
    type->nonempty |= parent->nonempty;
    type->has_needs = parent->has_needs;
    type->has_children = parent->has_children;
    type->counts_children = parent->counts_children;
    type->child_prefix = parent->child_prefix;
    for (size_t i = 0; i < parent->field_count; i++) {
        const tpeg_field *field = &parent->fields[i];
        if (field->presence == TPEG_SELECTED)
            class_draft->next_bit = field->bit + 1;
        while (field->presence == TPEG_CHILD && class_draft->roles < MAX_ROLES &&
               field->mask >> class_draft->roles)
            class_draft->roles++;
        if (!tpeg__draft_add(class_draft, *field, at))
            return false;
    }
    return true;
}

/* 18234-2 7.2.6.2: the attributes that a component frame may have before its messages. */
static bool start_frame(draft *class_draft, const declaration *item)
{
    loader *load = class_draft->load;
    place at = item->name.at;
    tpeg_field scid = {.name = "scid", .type = &tpeg__primitives[P_U8].type};
    if (!tpeg__draft_add(class_draft, scid, at))
        return false;
    if (!item->prioritised)
        return true;
    tpeg_field priority = {.name = "groupPriority",
                           .type = tpeg__look_up(load, (mention){"typ.typ007", at})};
    return priority.type && tpeg__draft_add(class_draft, priority, at);
}

static bool add_field(draft *class_draft, const statement *line)
{
    const tpeg_type *owner = class_draft->type;
    const tpeg_type *type = tpeg__look_up(class_draft->load, line->type);
    if (!type)
        return false;
    if (type->kind == TPEG_COMPONENT_FRAME)
        return tpeg__fail(class_draft->load, line->type.at, "a frame cannot be a field");
    if (owner->kind == TPEG_COMPONENT_FRAME && type->kind != TPEG_COMPONENT &&
        type->kind != TPEG_STRUCTURE)
        return tpeg__fail(class_draft->load, line->type.at,
                          "an application holds components, or structures with a length");
    bool is_role = owner->kind == TPEG_COMPONENT_FRAME ||
                   (type->kind == TPEG_COMPONENT && !line->is_inline &&
                    (owner->kind == TPEG_COMPONENT || owner->has_children));
    return (is_role ? tpeg__add_role : tpeg__add_attribute)(class_draft, line, type);
}

static bool add_statement(draft *class_draft, const statement *line)
{
    loader *load = class_draft->load;
    tpeg_type *type = class_draft->type;
    place at = line->name.at;
    if (line->kind == S_FIELD)
        return add_field(class_draft, line);
    if (type->kind == TPEG_COMPONENT_FRAME)
        return tpeg__fail(load, at, "an application holds only roles");
    if (line->kind == S_CHILDREN) {
        if (type->prefix == TPEG_PREFIX_MULTIBYTE)
            return tpeg__fail(load, at, "`children` is for classes without the standard header");
        type->counts_children = line->modifier;
        return tpeg__set_child_prefix(class_draft, line->prefix, at);
    }
    if (type->selector != TPEG_NO_SELECTOR)
        return tpeg__fail(load, at, "'%s' has its selector already", type->name);
    if (line->kind == S_LENGTH) {
        if (type->kind != TPEG_STRUCTURE || type->has_length)
            return tpeg__fail(load, at, "'%s' has a length already", type->name);
        type->has_length = true;
        type->length_at = class_draft->attributes;
        return true;
    }
    type->selector = line->kind == S_BITSWITCH ? TPEG_BITSWITCH : TPEG_BIT_ARRAY;
    type->selector_at = class_draft->attributes;
    type->selector_optional = line->modifier;
    return true;
}

bool tpeg__lay_out(loader *load, declaration *class_declaration)
{
    tpeg_type *type = &class_declaration->record->type;
    place at = class_declaration->name.at;
    draft class_draft = {.load = load, .type = type};
    if (type->kind == TPEG_COMPONENT && type->prefix == TPEG_PREFIX_MULTIBYTE) {
        type->has_children = true; /* 18234-2 6.3.3: a later version may add some to any class */
        type->child_prefix = TPEG_PREFIX_MULTIBYTE;
    }
    if ((type->parent && !inherit(&class_draft, type->parent, at)) ||
        (type->kind == TPEG_COMPONENT_FRAME && !start_frame(&class_draft, class_declaration)))
        return false;
    for (const statement *line = class_declaration->body; line; line = line->next)
        if (!add_statement(&class_draft, line))
            return false;
    if (type->kind == TPEG_COMPONENT_FRAME && !type->has_children)
        return tpeg__fail(load, at, "the application has no role for its messages");
    if (type->selector != TPEG_NO_SELECTOR && type->selector_at == class_draft.attributes)
        return tpeg__fail(load, at, "no attribute follows the selector of '%s'", type->name);
    if (type->nonempty && class_draft.attributes == 0)
        return tpeg__fail(load, at, "'%s' is nonempty but has no attribute", type->name);
    return tpeg__draft_finish(&class_draft, at);
}
