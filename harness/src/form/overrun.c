#include "form/overrun.h"

#include <string.h>

static bool read_length(const tpeg_node *node, tpeg_reader *reader, tpeg_prefix prefix,
                        length_overrun *found)
{
    found->offset = (size_t)(reader->at - node->bytes);
    found->promised = prefix == TPEG_PREFIX_MULTIBYTE
                          ? tpeg_read_multibyte(reader, false)
                          : tpeg_read_uint(reader, prefix == TPEG_PREFIX_U8 ? 1 : 2);
    found->size = (size_t)(reader->at - node->bytes) - found->offset;
    found->remaining = tpeg_left(reader);
    return !reader->failed;
}

bool overrun_read(const tpeg_diagnostic *diagnostic, length_overrun *found)
{
    const tpeg_node *node = diagnostic->node;
    const tpeg_field *role = diagnostic->field;
    if (diagnostic->code != TPEG_D_LENGTH || node->field != &tpeg_damaged || !node->parent ||
        (role && role->type->kind != TPEG_COMPONENT))
        return false;
    tpeg_prefix prefix = role ? role->type->prefix : tpeg_type_of(node->parent)->child_prefix;
    tpeg_reader reader = tpeg_reader_of(node->bytes, node->size);
    tpeg_read_uint(&reader, 1);
    found->name = prefix == TPEG_PREFIX_MULTIBYTE ? "lengthComp" : "the length";
    if (prefix == TPEG_PREFIX_NONE || !read_length(node, &reader, prefix, found))
        return false;
    if (diagnostic->offset != node->offset) {
        found->name = "lengthAttr";
        if (prefix != TPEG_PREFIX_MULTIBYTE ||
            diagnostic->offset != node->offset + found->offset + found->size ||
            !read_length(node, &reader, prefix, found))
            return false;
    }
    return found->promised > (int64_t)found->remaining;
}

static void put_grouped(uint64_t number, buffer *out)
{
    if (number >= 1000)
        put_grouped(number / 1000, out);
    buffer_printf(out, number >= 1000 ? ",%03u" : "%u", (unsigned)(number % 1000));
}

void overrun_describe(const tpeg_diagnostic *diagnostic, const length_overrun *found, buffer *out)
{
    const tpeg_node *node = diagnostic->node;
    const tpeg_field *role = diagnostic->field;
    size_t number = 1;
    for (const tpeg_node *each = node->parent->child; each && each != node; each = each->next)
        number += tpeg_is_sub_component(each);
    if (role && strcmp(role->name, "messages") == 0)
        buffer_printf(out, "%s of message %zu is ", found->name, number);
    else
        buffer_printf(out, "%s of %s is ", found->name, role ? role->name : "an unknown component");
    put_grouped((uint64_t)found->promised, out);
    buffer_puts(out, found->size == 1 ? " (byte" : " (bytes");
    for (size_t i = 0; i < found->size; i++)
        buffer_printf(out, " %02x", node->bytes[found->offset + i]);
    buffer_puts(out, "), but only ");
    put_grouped(found->remaining, out);
    buffer_puts(out, found->remaining == 1 ? " byte remains" : " bytes remain");
}
