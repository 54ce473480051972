/* Refuses classes that could have no value, or whose end could not be found on the wire. */
#include "shape.h"
#include "syntax.h"

#define ENDLESS UINT32_MAX

static uint64_t weight_of(const tpeg_type *type)
{
    if (type->kind == TPEG_LIST) {
        uint64_t item = type->min > 0 ? weight_of(type->item->type) : 0;
        if (item == ENDLESS)
            return ENDLESS;
        return 1 + item * (uint64_t)(type->min < MAX_WEIGHT ? type->min : MAX_WEIGHT);
    }
    if (type->kind == TPEG_CHOICE) {
        const tpeg_field *role = tpeg__lightest_role(type, 1);
        return role ? weight_of(role->type) : 1;
    }
    return tpeg_holds_nodes(type) ? tpeg__record(type)->weight : 1;
}

const tpeg_field *tpeg__lightest_role(const tpeg_type *type, uint64_t mask)
{
    const tpeg_field *lightest = NULL;
    for (size_t i = type->attribute_count; i < type->field_count; i++) {
        const tpeg_field *role = &type->fields[i];
        if (role->mask == mask && (!lightest || weight_of(role->type) < weight_of(lightest->type)))
            lightest = role;
    }
    return lightest;
}

static bool is_open_ended(const tpeg_type *type)
{
    if (type->kind == TPEG_BYTES || type->kind == TPEG_LIST)
        return type->prefix == TPEG_PREFIX_NONE;
    return type->kind == TPEG_STRUCTURE && tpeg__record(type)->open_ended;
}

static bool takes_bytes(const tpeg_type *type)
{
    if (type->kind == TPEG_STRUCTURE)
        return tpeg__record(type)->takes_bytes;
    return type->kind != TPEG_FLAG && !is_open_ended(type);
}

/* A nonempty structure cannot leave out all of its attributes, even if each is optional. */
static bool has_only_endless_attributes(const tpeg_type *type)
{
    for (size_t i = 0; i < type->attribute_count; i++)
        if (weight_of(type->fields[i].type) != ENDLESS)
            return false;
    return true;
}

/* Updates what is known of a class from its fields, and says whether that changed anything. */
static bool measure(type_record *record)
{
    const tpeg_type *type = &record->type;
    type_record before = *record;
    uint64_t weight = 1;
    bool endless = type->nonempty && has_only_endless_attributes(type);
    record->takes_bytes |=
        type->has_length || type->counts_children || type->selector != TPEG_NO_SELECTOR;
    record->open_ended |= !type->has_length && type->has_children;
    for (size_t i = 0; i < type->field_count; i++) {
        const tpeg_field *field = &type->fields[i];
        bool is_role = field->presence == TPEG_CHILD;
        record->open_ended |= !type->has_length && is_open_ended(field->type);
        record->takes_bytes |= !is_role && takes_bytes(field->type);
        bool first_of_role =
            is_role && (i == type->attribute_count || field[-1].mask != field->mask);
        if (is_role ? !(field->required && first_of_role) : field->presence != TPEG_ALWAYS)
            continue;
        uint64_t part = weight_of((is_role ? tpeg__lightest_role(type, field->mask) : field)->type);
        endless |= part == ENDLESS;
        weight += part;
    }
    record->weight = endless ? ENDLESS : (uint32_t)(weight <= MAX_WEIGHT ? weight : MAX_WEIGHT + 1);
    return record->weight != before.weight || record->open_ended != before.open_ended ||
           record->takes_bytes != before.takes_bytes;
}

static bool check_field(loader *load, const declaration *item, size_t index)
{
    const tpeg_type *type = &item->record->type;
    const tpeg_field *field = &type->fields[index];
    place at = item->name.at;
    if (field->presence == TPEG_CHILD)
        return field->type->kind == TPEG_COMPONENT || field->type->has_length ||
               tpeg__fail(load, at, "the structure '%s' needs a `length` to be a message",
                          field->type->name);
    const tpeg_type *each = field->type->kind == TPEG_LIST ? field->type->item->type : NULL;
    if (each && (is_open_ended(each) || !takes_bytes(each)))
        return tpeg__fail(load, at, "the items of '%s' in '%s' are empty or have no end",
                          field->name, type->name);
    bool is_last = index + 1 == type->attribute_count &&
                   (!type->has_children || type->prefix == TPEG_PREFIX_MULTIBYTE) &&
                   !(type->has_length && index < type->length_at);
    return is_last || !is_open_ended(field->type) ||
           tpeg__fail(load, at, "'%s' runs to the end of '%s', so nothing can follow it",
                      field->name, type->name);
}

static bool check_class(loader *load, const declaration *item)
{
    const tpeg_type *type = &item->record->type;
    if (item->record->weight == ENDLESS)
        return tpeg__fail(load, item->name.at,
                          "'%s' is endlessly recursive: make a field on the way optional",
                          type->name);
    if (item->record->weight > MAX_WEIGHT)
        return tpeg__past_limit(load, item->name.at, "mandatory values in a class", MAX_WEIGHT);
    for (size_t i = 0; i < type->field_count; i++)
        if (!check_field(load, item, i))
            return false;
    return true;
}

bool tpeg__check_shapes(loader *load)
{
    for (declaration *item = load->declarations; item; item = item->next)
        item->record->weight = ENDLESS;
    /* A round settles one more level of nesting at least, and no deeper value can be decoded. */
    bool changed = true;
    for (int round = 0; changed; round++) {
        changed = false;
        for (declaration *item = load->declarations; item; item = item->next) {
            if (!tpeg_holds_nodes(&item->record->type) || !measure(item->record))
                continue;
            changed = true;
            if (round > 2 * TPEG_MAX_NESTING)
                return tpeg__past_limit(load, item->name.at, "levels of nesting", TPEG_MAX_NESTING);
        }
    }
    for (const declaration *item = load->declarations; item; item = item->next)
        if (tpeg_holds_nodes(&item->record->type) && !check_class(load, item))
            return false;
    return true;
}
