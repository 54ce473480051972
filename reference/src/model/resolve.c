/* From names to types: bases, parents and the tables of `tables`. */
#include <inttypes.h>
#include <string.h>

#include "syntax.h"

enum { LINKED = 1, LAID_OUT = 2 };

const tpeg_type *tpeg__type_in(const tpeg_model *model, const char *name)
{
    for (size_t i = 0; model && i < model->type_count; i++)
        if (model->types[i]->name[0] == name[0] && strcmp(model->types[i]->name, name) == 0)
            return model->types[i];
    return NULL;
}

static bool is_named(const tpeg_model *model, const char *name, size_t size)
{
    return strncmp(model->name, name, size) == 0 && model->name[size] == '\0';
}

static const tpeg_type *look_up_qualified(const loader *load, const char *name, const char *dot)
{
    size_t size = (size_t)(dot - name);
    if (is_named(load->model, name, size))
        return tpeg__type_in(load->model, dot + 1);
    for (const import *each = load->imports; each; each = each->next)
        if (is_named(each->model, name, size))
            return tpeg__type_in(each->model, dot + 1);
    return strncmp(name, "typ.", 4) == 0 ? tpeg_find_type(load->registry, dot + 1) : NULL;
}

const tpeg_type *tpeg__look_up(loader *load, mention name)
{
    const char *dot = strchr(name.text, '.');
    const tpeg_type *own =
        dot ? look_up_qualified(load, name.text, dot) : tpeg__type_in(load->model, name.text);
    if (own)
        return own;
    const tpeg_type *found = NULL;
    for (const import *each = load->imports; each && !dot; each = each->next) {
        const tpeg_type *type = tpeg__type_in(each->model, name.text);
        if (type && found && type != found) {
            tpeg__fail(load, name.at, "'%s' is in both %s and %s: write it as %s.%s", name.text,
                       found->model->name, each->model->name, each->model->name, name.text);
            return NULL;
        }
        found = type ? type : found;
    }
    if (!found && !dot)
        found = tpeg_find_type(load->registry, name.text);
    if (!found)
        tpeg__fail(load, name.at, "unknown type '%s'%s", name.text,
                   dot ? ", or its model is not imported" : "");
    return found;
}

bool tpeg__refine(loader *load, tpeg_type *type, const number_options *options, place at)
{
    if (!options->given)
        return true;
    if (type->kind > TPEG_MULTIBYTE || type->display != TPEG_SHOW_NUMBER || type->table)
        return tpeg__fail(load, at, "range, bias, scale and unit apply only to integers");
    type->bias = options->has_bias ? options->bias : type->bias;
    type->scale = options->scale > 0 ? options->scale : type->scale;
    type->unit = options->unit ? options->unit : type->unit;
    if (!options->has_range)
        return true;
    int64_t min = 0;
    int64_t max = 0;
    tpeg_type_capacity(type, &min, &max);
    type->min = options->low - type->bias;
    type->max = options->high - type->bias;
    if (type->min < min || type->max > max)
        return tpeg__fail(load, at,
                          "the range does not fit the type, which holds %" PRId64 "..%" PRId64,
                          min + type->bias, max + type->bias);
    return true;
}

static declaration *declaration_of(const loader *load, const tpeg_type *type)
{
    declaration *item = type->model == load->model ? load->declarations : NULL;
    while (item && &item->record->type != type)
        item = item->next;
    return item;
}

static bool link_refinement(loader *load, declaration *item, const tpeg_type *base)
{
    if (tpeg_holds_nodes(base) || base->kind == TPEG_FLAG || base->kind == TPEG_BOOLEANS ||
        base->table)
        return tpeg__fail(load, item->base.at, "a type refines a number, a string or bytes");
    tpeg_type *type = &item->record->type;
    tpeg_type own = *type;
    *type = *base;
    type->name = own.name;
    type->clause = own.clause;
    type->basis = own.basis;
    type->model = own.model;
    type->value = own.value;
    return tpeg__refine(load, type, &item->numbers, item->name.at);
}

static bool link_parent(loader *load, declaration *item, const tpeg_type *parent)
{
    tpeg_type *type = &item->record->type;
    if (parent->kind != type->kind)
        return tpeg__fail(load, item->base.at, "'%s' is not a %s", item->base.text,
                          type->kind == TPEG_COMPONENT ? "component" : "structure");
    if (type->prefix != TPEG_PREFIX_NONE && type->prefix != parent->prefix)
        return tpeg__fail(load, item->base.at, "'%s' has another header than its parent",
                          type->name);
    type->parent = parent;
    type->prefix = parent->prefix;
    return true;
}

/* Follows the base first, so that a chain is done from the top down. */
static bool link_base(loader *load, declaration *item, int depth)
{
    tpeg_type *type = &item->record->type;
    if (item->stage >= LINKED)
        return true;
    if (item->busy)
        return tpeg__fail(load, item->name.at, "'%s' is its own ancestor", type->name);
    item->busy = true;
    if (item->base.text) {
        const tpeg_type *base = tpeg__look_up(load, item->base);
        declaration *above = base ? declaration_of(load, base) : NULL;
        if (depth > MAX_CHAIN || (above && above->height == MAX_CHAIN))
            return tpeg__past_limit(load, item->base.at, "levels of inheritance", MAX_CHAIN);
        if (!base || (above && !link_base(load, above, depth + 1)) ||
            !(tpeg_holds_nodes(type) ? link_parent : link_refinement)(load, item, base))
            return false;
        item->height = above ? above->height + 1 : 1;
    } else if (type->kind == TPEG_COMPONENT && type->prefix == TPEG_PREFIX_NONE) {
        type->prefix = TPEG_PREFIX_MULTIBYTE;
    }
    item->stage = LINKED;
    return true;
}

static bool link_subs(loader *load, const declaration *item)
{
    const tpeg_table **subs = tpeg__load_alloc(load, load->arena, 256 * sizeof(const tpeg_table *));
    if (!subs)
        return false;
    ((tpeg_table *)item->record->type.table)->subs = subs;
    for (size_t code = 0; code < 256; code++) {
        if (!item->subs[code].text)
            continue;
        const tpeg_type *type = tpeg__look_up(load, item->subs[code]);
        if (!type)
            return false;
        const declaration *own = declaration_of(load, type);
        if (!type->table || type->table->subs || (own && own->subs))
            return tpeg__fail(load, item->subs[code].at, "'%s' is not a table of words",
                              type->name);
        subs[code] = type->table;
    }
    return true;
}

static bool lay_out(loader *load, declaration *item)
{
    const tpeg_type *type = &item->record->type;
    if (item->stage >= LAID_OUT || !tpeg_holds_nodes(type))
        return true;
    item->stage = LAID_OUT;
    declaration *parent = type->parent ? declaration_of(load, type->parent) : NULL;
    return (!parent || lay_out(load, parent)) && tpeg__lay_out(load, item);
}

static bool index_types(loader *load)
{
    tpeg_model *model = load->model;
    const tpeg_type **types =
        tpeg__load_alloc(load, load->arena, model->type_count * sizeof(const tpeg_type *));
    if (!types)
        return false;
    model->types = types;
    model->type_count = 0;
    for (const declaration *item = load->declarations; item; item = item->next) {
        if (tpeg__type_in(model, item->name.text))
            return tpeg__fail(load, item->name.at, "'%s' is declared twice", item->name.text);
        if (tpeg__find_primitive(item->name.text))
            return tpeg__fail(load, item->name.at, "'%s' is a primitive", item->name.text);
        types[model->type_count++] = &item->record->type;
    }
    return true;
}

/* 18234-2 6.5.3: within an application, one id designates one component. */
static bool check_ids(loader *load)
{
    const char *holders[256] = {0};
    for (const declaration *item = load->declarations; item; item = item->next) {
        const tpeg_type *type = &item->record->type;
        if (type->kind != TPEG_COMPONENT || type->is_abstract ||
            type->prefix != TPEG_PREFIX_MULTIBYTE)
            continue;
        if (holders[type->id])
            return tpeg__fail(load, item->name.at, "duplicate id %u: '%s' has it already", type->id,
                              holders[type->id]);
        holders[type->id] = type->name;
    }
    return true;
}

bool tpeg__resolve(loader *load)
{
    if (!index_types(load))
        return false;
    for (declaration *item = load->declarations; item; item = item->next)
        if (!link_base(load, item, 1) || (item->subs && !link_subs(load, item)))
            return false;
    if (!check_ids(load))
        return false;
    for (declaration *item = load->declarations; item; item = item->next)
        if (!lay_out(load, item))
            return false;
    return true;
}
