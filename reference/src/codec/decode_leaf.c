/* Numbers, strings and the other values that hold no nodes. */
#include "decode.h"

static void check_number(decoding *state, const tpeg_node *node)
{
    const tpeg_type *type = tpeg_type_of(node);
    if (node->number < type->min || node->number > type->max)
        tpeg__report(state, TPEG_D_RANGE, node, node->field);
    /* 18234-7 A.4.1.2.2 sizes it by magnitude, so -64 may take the two bytes of +64. */
    if (node->width > 0 && type->is_signed &&
        node->width > tpeg_multibyte_size(-node->number, true))
        tpeg__report(state, TPEG_D_PADDED_NUMBER, node, node->field);
    const tpeg_table *table = type->table && type->table->subs ? tpeg_table_of(node) : type->table;
    if (table && !table->words[node->number])
        tpeg__report(state, TPEG_D_UNASSIGNED_CODE, node, node->field);
}

static void read_number(tpeg_node *node, tpeg_reader *reader)
{
    const tpeg_type *type = tpeg_type_of(node);
    if (type->kind == TPEG_MULTIBYTE) {
        size_t before = tpeg_left(reader);
        node->number = tpeg_read_multibyte(reader, type->is_signed);
        size_t size = before - tpeg_left(reader);
        if (size > 1 && size > tpeg_multibyte_size(node->number, type->is_signed))
            node->width = (uint8_t)size;
        return;
    }
    node->number = tpeg__read_fixed(reader, type);
}

static bool read_booleans(decoding *state, tpeg_node *node, tpeg_reader *reader)
{
    const tpeg_type *type = tpeg_type_of(node);
    node->bytes = reader->at;
    int64_t count = tpeg_read_multibyte(reader, false);
    if (count > TPEG_MAX_BOOLEANS)
        return tpeg__fault(state, TPEG_D_BOOLEAN_LIMIT, node->field, node->bytes);
    if (count > 0 || !type->omits_empty)
        tpeg_read_bit_array(reader);
    node->size = (uint32_t)(reader->at - node->bytes);
    if (count < type->min || count > type->max)
        tpeg__report(state, TPEG_D_RANGE, node, node->field);
    return true;
}

bool tpeg__decode_leaf(decoding *state, tpeg_node *node, tpeg_reader *reader)
{
    const tpeg_type *type = tpeg_type_of(node);
    const uint8_t *start = reader->at;
    if (type->kind == TPEG_FLAG) {
        node->number = 1;
    } else if (tpeg_holds_number(type)) {
        read_number(node, reader);
        check_number(state, node);
    } else if (type->kind == TPEG_BOOLEANS) {
        if (!read_booleans(state, node, reader))
            return false;
    } else {
        node->size = tpeg__read_prefix(reader, type->prefix, &node->width);
        node->bytes = tpeg_read_part(reader, node->size).at;
        state->saw_text |= type->kind == TPEG_STRING;
    }
    return !reader->failed || tpeg__fault(state, TPEG_D_ATTRIBUTE, node->field, start);
}

bool tpeg__decode_number(decoding *state, tpeg_node *node, const tpeg_type *type,
                         tpeg_reader *reader)
{
    return tpeg__take_sound_number(type, reader, &node->number) ||
           tpeg__decode_leaf(state, node, reader);
}
