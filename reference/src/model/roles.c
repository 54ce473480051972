/* Sub-components: rules 5 and 6 of 21219-3. */
#include <string.h>

#include "draft.h"

static bool is_upper(char c)
{
    return c >= 'A' && c <= 'Z';
}

/* MMCMasterMessage becomes mmcMasterMessage. */
static const char *key_of(loader *load, const char *name)
{
    size_t size = strlen(name) + 1;
    char *key = tpeg__load_alloc(load, load->arena, size);
    if (!key)
        return NULL;
    memcpy(key, name, size);
    for (size_t i = 0; is_upper(name[i]) && (i == 0 || name[i + 1] < 'a'); i++)
        key[i] = (char)(name[i] - 'A' + 'a');
    return key;
}

bool tpeg__set_child_prefix(draft *class_draft, tpeg_prefix prefix, place at)
{
    tpeg_type *owner = class_draft->type;
    if (owner->has_children && (owner->child_prefix != prefix || prefix == TPEG_PREFIX_NONE))
        return tpeg__fail(class_draft->load, at,
                          "the sub-components of '%s' must all have one kind of header",
                          owner->name);
    owner->has_children = true;
    owner->child_prefix = prefix;
    return true;
}

static bool add_subclasses(draft *class_draft, tpeg_field role, const tpeg_model *model, place at)
{
    const tpeg_type *abstract = role.type;
    for (size_t i = 0; i < model->type_count; i++) {
        const tpeg_type *ancestor = role.type = model->types[i];
        while (ancestor && ancestor != abstract)
            ancestor = ancestor->parent;
        if (!ancestor || role.type->is_abstract)
            continue;
        role.name = key_of(class_draft->load, role.type->name);
        if (!role.name || !tpeg__draft_add(class_draft, role, at))
            return false;
    }
    return true;
}

static bool check_role(loader *load, const statement *line)
{
    if (line->is_list && (line->min > 1 || line->max != MANY))
        return tpeg__fail(load, line->type.at, "a sub-component takes only ?, * or +");
    if (line->numbers.given || line->has_prefix || line->bit >= 0 || line->nonzero ||
        line->by.text || line->needs.text || line->default_kind != TPEG_NO_DEFAULT)
        return tpeg__fail(load, line->name.at,
                          "a sub-component takes only the options unordered, elective and basis");
    return true;
}

bool tpeg__check_subclasses(draft *class_draft, const statement *line, size_t count_before)
{
    return class_draft->count > count_before ||
           tpeg__fail(class_draft->load, line->type.at,
                      "no component extends the abstract class '%s'", line->type.text);
}

bool tpeg__add_role(draft *class_draft, const statement *line, const tpeg_type *type)
{
    loader *load = class_draft->load;
    place at = line->name.at;
    if (!check_role(load, line) || !tpeg__set_child_prefix(class_draft, type->prefix, at))
        return false;
    if (class_draft->roles == MAX_ROLES)
        return tpeg__past_limit(load, at, "roles in a class", MAX_ROLES);
    tpeg_field role = {.name = line->name.text,
                       .type = type,
                       .presence = TPEG_CHILD,
                       .mask = UINT64_C(1) << class_draft->roles++,
                       .required = line->min > 0,
                       .repeats = line->is_list,
                       .ordered = !line->unordered,
                       .elective = line->elective,
                       .basis = line->basis};
    if (!type->is_abstract)
        return tpeg__draft_add(class_draft, role, at);
    size_t before = class_draft->count;
    if ((type->model != load->model && !add_subclasses(class_draft, role, type->model, at)) ||
        !add_subclasses(class_draft, role, load->model, at))
        return false;
    return !role.required || tpeg__check_subclasses(class_draft, line, before);
}
