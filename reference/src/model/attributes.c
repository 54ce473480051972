/* Attributes: rules 3 and 4 of 21219-3, and the options of the older layouts. */
#include "draft.h"

enum { BITS_IN_BYTE = 7 }; /* of a BitArray */

static const tpeg_type *choice_of(loader *load, const statement *line, const tpeg_type *abstract)
{
    type_record *record = tpeg__new_record(load, &(tpeg_type){.kind = TPEG_CHOICE,
                                                              .name = abstract->name,
                                                              .clause = abstract->clause,
                                                              .basis = abstract->basis,
                                                              .model = abstract->model});
    if (!record)
        return NULL;
    draft choice = {.load = load, .type = &record->type};
    statement any = {.name = line->name, .type = line->type, .bit = -1, .basis = line->basis};
    bool fine = tpeg__add_role(&choice, &any, abstract) &&
                tpeg__check_subclasses(&choice, line, 0) &&
                tpeg__draft_finish(&choice, any.name.at);
    return fine ? choice.type : NULL;
}

/* The type of one value, with the field's own range and unit. */
static const tpeg_type *single_type(loader *load, const statement *line, const tpeg_type *type)
{
    if (type->is_abstract)
        type = choice_of(load, line, type);
    if (!type || (!line->numbers.given && !line->nonzero))
        return type;
    type_record *record = tpeg__new_record(load, type);
    if (!record || !tpeg__refine(load, &record->type, &line->numbers, line->name.at))
        return NULL;
    if (line->nonzero && record->type.min == 0)
        record->type.min = 1;
    if (record->type.min > record->type.max && line->nonzero) {
        tpeg__fail(load, line->name.at,
                   "a nonzero attribute needs a range with more than zero in it");
        return NULL;
    }
    return &record->type;
}

static const tpeg_type *list_of(draft *class_draft, const statement *line, const tpeg_type *type)
{
    static const int64_t most[] = {MANY, UINT8_MAX, UINT16_MAX, MANY};
    loader *load = class_draft->load;
    bool of_booleans = type->kind == TPEG_FLAG;
    if (of_booleans && line->has_prefix && line->prefix != TPEG_PREFIX_MULTIBYTE) {
        tpeg__fail(load, line->name.at, "a list of Booleans has a multibyte count");
        return NULL;
    }
    tpeg_type list = {.kind = TPEG_LIST,
                      .prefix = line->has_prefix ? line->prefix : TPEG_PREFIX_MULTIBYTE,
                      .name = type->name,
                      .clause = "21219-3 4.5.8"};
    if (of_booleans)
        list = tpeg__primitives[load->tpeg1 ? P_BOOLEANS_TPEG1 : P_BOOLEANS].type;
    list.min = line->min;
    list.max = line->max < most[list.prefix] ? line->max : most[list.prefix];
    if (list.min > list.max) {
        tpeg__fail(load, line->name.at, "the count cannot hold the list's lower bound");
        return NULL;
    }
    if (!of_booleans) {
        tpeg_field *item = tpeg__load_alloc(load, load->arena, sizeof *item);
        if (!item)
            return NULL;
        *item = (tpeg_field){.name = line->name.text,
                             .type = type,
                             .owner = class_draft->type,
                             .basis = line->basis};
        if (!tpeg__number_field(load, item, line->name.at))
            return NULL;
        list.item = item;
    }
    type_record *record = tpeg__new_record(load, &list);
    return record ? &record->type : NULL;
}

/* Rule 3: the selector goes before the first attribute that needs it. */
static bool give_bit(draft *class_draft, const statement *line, tpeg_field *field)
{
    tpeg_type *owner = class_draft->type;
    if (owner->selector == TPEG_NO_SELECTOR) {
        owner->selector = TPEG_BIT_ARRAY;
        owner->selector_at = class_draft->attributes;
    }
    if (line->bit >= 0 && line->bit < class_draft->next_bit)
        return tpeg__fail(class_draft->load, line->name.at, "the next free bit is %d",
                          class_draft->next_bit);
    int bit = line->bit >= 0 ? (int)line->bit : class_draft->next_bit;
    int limit = owner->selector == TPEG_BITSWITCH ? 8 : MAX_SELECTOR_BITS;
    if (bit >= limit)
        return tpeg__past_limit(class_draft->load, line->name.at, "bits in this selector", limit);
    class_draft->next_bit = bit + 1;
    int shift = bit / BITS_IN_BYTE * BITS_IN_BYTE + BITS_IN_BYTE - 1 - bit % BITS_IN_BYTE;
    field->presence = TPEG_SELECTED;
    field->bit = (uint8_t)bit;
    field->mask = UINT64_C(1) << (owner->selector == TPEG_BITSWITCH ? bit : shift);
    owner->selector_mask |= field->mask;
    return true;
}

static bool set_presence(draft *class_draft, const statement *line, tpeg_field *field)
{
    loader *load = class_draft->load;
    bool optional = line->min == 0 && !line->has_prefix;
    if (optional && field->type->kind == TPEG_FLAG) {
        field->type = &tpeg__primitives[P_OPTIONAL_BOOLEAN].type; /* rule 4e */
        field->presence = TPEG_NONZERO;
    } else if (line->nonzero) {
        if (!optional || field->type->kind != TPEG_INTEGER || field->type->is_signed)
            return tpeg__fail(load, line->name.at,
                              "nonzero applies only to an optional unsigned integer of fixed size");
        field->presence = TPEG_NONZERO;
    } else if (optional || field->type->kind == TPEG_FLAG) {
        return give_bit(class_draft, line, field);
    }
    return line->bit < 0 ||
           tpeg__fail(load, line->name.at, "'%s' has no selector bit", field->name);
}

static bool set_dependencies(draft *class_draft, const statement *line, const tpeg_type *type,
                             tpeg_field *field)
{
    loader *load = class_draft->load;
    bool dependent = type->table && type->table->subs;
    if (dependent != (line->by.text != NULL) || (dependent && line->is_list))
        return tpeg__fail(
            load, line->name.at,
            "a single attribute of a `tables` type needs `by`, and no other takes it");
    if (dependent) {
        field->by = tpeg__draft_attribute(class_draft, line->by);
        if (!field->by)
            return false;
        if (field->by->type->kind != TPEG_INTEGER || field->by->type->size != 1)
            return tpeg__fail(load, line->by.at, "'%s' is not a one-byte code", line->by.text);
    }
    if (!line->needs.text)
        return true;
    field->needs = tpeg__draft_attribute(class_draft, line->needs);
    if (!field->needs)
        return false;
    class_draft->type->has_needs = true;
    return (field->needs->presence == TPEG_SELECTED && field->presence == TPEG_SELECTED) ||
           tpeg__fail(load, line->needs.at, "`needs` joins two attributes that have selector bits");
}

static bool check_default(loader *load, const statement *line, const tpeg_field *field)
{
    if (field->default_kind == TPEG_NO_DEFAULT)
        return true;
    const tpeg_type *type = field->type;
    if (field->presence == TPEG_ALWAYS || type->kind > TPEG_MULTIBYTE)
        return tpeg__fail(load, line->name.at, "only an optional integer or code has a default");
    if (field->default_kind == TPEG_DEFAULT_CARRIER)
        return type->display == TPEG_SHOW_SID ||
               tpeg__fail(load, line->name.at, "only a ServiceIdentifier defaults to the carrier");
    return true;
}

bool tpeg__add_attribute(draft *class_draft, const statement *line, const tpeg_type *type)
{
    loader *load = class_draft->load;
    if (line->unordered)
        return tpeg__fail(load, line->name.at, "only a sub-component can be unordered");
    if (line->is_inline && type->kind != TPEG_COMPONENT)
        return tpeg__fail(load, line->name.at, "only a component can be inline");
    if (line->has_prefix && !line->is_list)
        return tpeg__fail(load, line->name.at, "only a list has a count");
    tpeg_field field = {.name = line->name.text,
                        .type = single_type(load, line, type),
                        .elective = line->elective,
                        .default_kind = line->default_kind,
                        .default_number = line->default_number,
                        .basis = line->basis};
    if (field.type && line->is_list)
        field.type = list_of(class_draft, line, field.type);
    return field.type && set_presence(class_draft, line, &field) &&
           set_dependencies(class_draft, line, type, &field) && check_default(load, line, &field) &&
           tpeg__draft_add(class_draft, field, line->name.at);
}
