/* The values that are more than a number or bytes: the word of a code, and a list of Booleans. */
#include <tpeg/tree.h>

const tpeg_table *tpeg_table_of(const tpeg_node *node)
{
    const tpeg_table *table = tpeg_type_of(node)->table;
    if (!table || !table->subs)
        return table;
    const tpeg_node *chooser = tpeg_child(node->parent, node->field->by);
    return chooser ? table->subs[chooser->number & 0xFF] : NULL;
}

const char *tpeg_word(const tpeg_node *node)
{
    const tpeg_table *table = tpeg_table_of(node);
    if (!table)
        return NULL;
    const char *word = table->words[node->number & 0xFF];
    return word ? word : table->fallback;
}

size_t tpeg_get_booleans(const tpeg_node *node, bool *bits)
{
    tpeg_reader reader = tpeg_reader_of(node->bytes, node->size);
    size_t count = (size_t)tpeg_read_multibyte(&reader, false);
    count = count < TPEG_MAX_BOOLEANS ? count : TPEG_MAX_BOOLEANS;
    for (size_t i = 0; i < count; i++)
        bits[i] = tpeg_bit_array_get(reader.at, tpeg_left(&reader), i);
    return count;
}

tpeg_node *tpeg_set_booleans(tpeg_arena *arena, tpeg_node *node, const bool *bits, size_t count)
{
    if (!node)
        return NULL;
    tpeg_writer out = {.allocator = arena->allocator};
    tpeg_write_multibyte(&out, (int64_t)count, false, 0);
    if (count > 0 || !tpeg_type_of(node)->omits_empty)
        tpeg_write_bit_array(&out, bits, count);
    node = out.status == TPEG_OK ? tpeg_set_bytes(arena, node, out.bytes, out.size) : NULL;
    tpeg_writer_free(&out);
    return node;
}
