#include "cases/other_values.h"

#include <string.h>

#include "cases/expectation.h"

enum {
    STEP = 11,
    MOST_DAYS = 28,
    FAR_BYTE = 113,
    FAR_SID = 0x5AC8E1,
    FAR_MULTIBYTE = 7321, /* two bytes, with or without a sign */
    TIME_STEP = 40 * 86400 + 3 * 3600 + 7 * 60 + 13
};

static bool is_named(const tpeg_node *node, const char *name)
{
    return strcmp(node->field->name, name) == 0;
}

static bool is_in_sni(const tpeg_node *node)
{
    const tpeg_node *frame = tpeg_enclosing(node, TPEG_COMPONENT_FRAME);
    return frame && is_sni(tpeg_type_of(frame)->model);
}

value_range value_range_of(const tpeg_node *node)
{
    const tpeg_type *type = tpeg_type_of(node);
    const tpeg_node *item = item_around(node), *record = node->parent;
    value_range range = {type->min, type->max};
    if (type->display == TPEG_SHOW_SID)
        range = (value_range){FIRST_PUBLIC_SID, LAST_PUBLIC_SID};
    /* An optional wrapper of one number, such as an offset, says nothing more with 0 in it. */
    bool is_wrapped = tpeg_type_of(record)->field_count == 1 &&
                      record->field->presence == TPEG_SELECTED && range.low == 0;
    /* SCID 0 and AID 0 are the SNI itself. */
    bool names_component = is_in_sni(node) && (strcasestr(node->field->name, "scid") ||
                                               is_named(node, "applicationID"));
    if (is_wrapped || names_component || (node->field->presence == TPEG_NONZERO && range.low < 1))
        range.low = 1;
    /* 18234-5 5.4.1: version 255 cancels. */
    if (record == item && is_named(node, "versionID"))
        range.high--;
    /* A message that is over need not be delivered. */
    if (type->display == TPEG_SHOW_TIME &&
        (is_named(node, "stopTime") || is_named(node, "expires") ||
         is_named(node, "messageExpiryTime")))
        range.low = INT32_MAX;
    return range;
}

bool value_is_free(const tpeg_node *node)
{
    return !is_named(node, "cancelFlag") && !(is_in_sni(node) && is_named(node, "characterTable"));
}

bool value_is_quantity(const tpeg_node *node)
{
    const tpeg_type *type = tpeg_type_of(node);
    return type->kind != TPEG_FLAG && !type->table && type->display == TPEG_SHOW_NUMBER;
}

bool value_is_packed(const tpeg_node *node)
{
    const tpeg_type *type = tpeg_type_of(node);
    return type->display == TPEG_SHOW_SID || type->display == TPEG_SHOW_MAGNITUDE ||
           (type->name && strstr(type->name, "Version")) ||
           tpeg_type_is(tpeg_type_of(node->parent), "sni", "AMStation");
}

bool value_chooses_table(const tpeg_node *node)
{
    for (const tpeg_node *other = node->parent->child; other; other = other->next)
        if (other->field->by == node->field)
            return true;
    return false;
}

double value_meant(const tpeg_node *node)
{
    if (tpeg_type_of(node)->kind != TPEG_FLOAT)
        return (double)(node->number + tpeg_type_of(node)->bias);
    uint32_t bits = (uint32_t)node->number;
    float real;
    memcpy(&real, &bits, sizeof real);
    return (double)real;
}

static int64_t float_bits(double value)
{
    float real = (float)value;
    uint32_t bits;
    memcpy(&bits, &real, sizeof bits);
    return bits;
}

/* Code 0 mostly means "unknown", on which a command may be silent. */
static int64_t next_code(const tpeg_node *node, const tpeg_table *table)
{
    for (int64_t step = 1; step <= UINT8_MAX; step++) {
        int64_t code = (node->number + step) & UINT8_MAX;
        if (table->words[code] && code != 0 && code != UINT8_MAX)
            return code;
    }
    return table->words[0] ? 0 : node->number;
}

static value_range ordinary_range(const tpeg_node *node)
{
    value_range range = value_range_of(node);
    if (is_named(node, "day") && range.high > MOST_DAYS && range.low < MOST_DAYS)
        range.high = MOST_DAYS;
    if (range.low == 0 && range.high > 2)
        range.low = 1;
    return range;
}

int64_t value_near(const tpeg_node *node)
{
    const tpeg_type *type = tpeg_type_of(node);
    if (type->table)
        return tpeg_table_of(node) ? next_code(node, tpeg_table_of(node)) : node->number;
    if (type->kind == TPEG_FLOAT)
        return float_bits(value_meant(node) + STEP);
    if (type->display == TPEG_SHOW_TIME)
        return node->number - TIME_STEP;
    value_range range = ordinary_range(node);
    bool is_multibyte = type->kind == TPEG_MULTIBYTE;
    size_t size = is_multibyte ? tpeg_multibyte_size(node->number, type->is_signed) : 0;
    for (int64_t step = STEP; step > 0; step /= 2)
        for (int64_t other = node->number + step; other >= node->number - step; other -= 2 * step)
            if (other >= range.low && other <= range.high && other != 0 &&
                (!is_multibyte || tpeg_multibyte_size(other, type->is_signed) == size))
                return other;
    return node->number;
}

int64_t value_far(const tpeg_node *node)
{
    const tpeg_type *type = tpeg_type_of(node);
    if (type->display == TPEG_SHOW_SID)
        return FAR_SID;
    if (!value_is_quantity(node))
        return node->number;
    if (type->kind == TPEG_FLOAT)
        return float_bits(FAR_MULTIBYTE + 0.25);
    value_range range = ordinary_range(node);
    /* Each byte differs from the others, so that their order shows. */
    int64_t far =
        type->kind == TPEG_MULTIBYTE ? FAR_MULTIBYTE : INT64_C(0x7139A5C6) >> (32 - 8 * type->size);
    if (far > range.high)
        far = range.high > FAR_BYTE ? range.high - range.high / 8 : range.high - 1;
    if (far - node->number < far / 2 && type->kind != TPEG_MULTIBYTE)
        far = range.low > 0 ? range.low + 1 : 2;
    return far >= range.low && far <= range.high && far != value_near(node) ? far : node->number;
}
