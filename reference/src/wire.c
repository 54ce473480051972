#include <string.h>

#include <tpeg/wire.h>

enum { DATA_BITS = 7, DATA_MASK = 0x7F, FIRST_DATA_BIT = 0x40 };

/* 18234-7 A.4.1.2. The reserved bits of a five-byte number extend its sign, so they are right
 * exactly when the 35 bits fit in 32. */
int64_t tpeg_read_multibyte(tpeg_reader *reader, bool is_signed)
{
    int64_t value = 0;
    for (int size = 1; size <= TPEG_MULTIBYTE_MAX && tpeg_left(reader) > 0; size++) {
        uint32_t byte = tpeg_read_uint(reader, 1);
        if (size == 1 && is_signed && (byte & FIRST_DATA_BIT))
            value = -1;
        value = value * (DATA_MASK + 1) + (byte & DATA_MASK);
        if (byte & TPEG_CONTINUES)
            continue;
        if (is_signed ? value >= INT32_MIN && value <= INT32_MAX : value <= UINT32_MAX)
            return value;
        break;
    }
    tpeg_reader_fail(reader);
    return 0;
}

tpeg_reader tpeg_read_bit_array(tpeg_reader *reader)
{
    tpeg_reader ahead = *reader;
    size_t size = 1;
    while (tpeg_read_uint(&ahead, 1) & TPEG_CONTINUES)
        size++;
    return tpeg_read_part(reader, size);
}

bool tpeg_bit_array_get(const uint8_t *bytes, size_t size, size_t index)
{
    return index / DATA_BITS < size &&
           (bytes[index / DATA_BITS] & (FIRST_DATA_BIT >> index % DATA_BITS)) != 0;
}

uint8_t *tpeg_write_room(tpeg_writer *writer, size_t offset, size_t size)
{
    if (writer->status != TPEG_OK || offset > writer->size)
        return NULL;
    if (!writer->bytes || size > writer->capacity - writer->size) {
        size_t capacity = (writer->size + size) / 2 * 3 + 64;
        uint8_t *bytes = size < SIZE_MAX / 4 && writer->size < SIZE_MAX / 4
                             ? tpeg_resize(writer->allocator, writer->bytes, capacity)
                             : NULL;
        if (!bytes) {
            writer->status = TPEG_NO_MEMORY;
            return NULL;
        }
        writer->bytes = bytes;
        writer->capacity = capacity;
    }
    uint8_t *room = writer->bytes + offset;
    if (offset < writer->size)
        memmove(room + size, room, writer->size - offset);
    writer->size += size;
    return memset(room, 0, size);
}

void tpeg_write_bytes(tpeg_writer *writer, const void *bytes, size_t size)
{
    uint8_t *room = tpeg_write_room(writer, writer->size, size);
    if (room && size > 0)
        memcpy(room, bytes, size);
}

static bool is_written(const tpeg_writer *writer, size_t offset, size_t size)
{
    return offset <= writer->size && size <= writer->size - offset;
}

void tpeg_patch_uint(tpeg_writer *writer, size_t offset, uint32_t value, size_t size)
{
    if (!is_written(writer, offset, size))
        return;
    for (; size > 0; size--, value >>= 8)
        writer->bytes[offset + size - 1] = (uint8_t)value;
}

void tpeg_write_uint(tpeg_writer *writer, uint32_t value, size_t size)
{
    if (tpeg_write_room(writer, writer->size, size))
        tpeg_patch_uint(writer, writer->size - size, value, size);
}

size_t tpeg_multibyte_size(int64_t value, bool is_signed)
{
    uint64_t magnitude = value < 0 ? ~(uint64_t)value : (uint64_t)value;
    size_t size = 1;
    while (size < TPEG_MULTIBYTE_MAX && magnitude >> (size * DATA_BITS - (is_signed ? 1 : 0)))
        size++;
    return size;
}

void tpeg_patch_multibyte(tpeg_writer *writer, size_t offset, int64_t value, size_t width)
{
    if (!is_written(writer, offset, width))
        return;
    uint64_t bits = (uint64_t)value;
    for (size_t i = width; i > 0; i--, bits >>= DATA_BITS)
        writer->bytes[offset + i - 1] =
            (uint8_t)((bits & DATA_MASK) | (i < width ? TPEG_CONTINUES : 0));
}

void tpeg_write_multibyte(tpeg_writer *writer, int64_t value, bool is_signed, size_t width)
{
    size_t size = tpeg_multibyte_size(value, is_signed);
    if (width > size && width <= TPEG_MULTIBYTE_MAX)
        size = width;
    if (tpeg_write_room(writer, writer->size, size))
        tpeg_patch_multibyte(writer, writer->size - size, value, size);
}

void tpeg_write_bit_array(tpeg_writer *writer, const bool *bits, size_t count)
{
    while (count > 0 && !bits[count - 1])
        count--;
    size_t next = 0;
    do {
        uint32_t byte = next + DATA_BITS < count ? TPEG_CONTINUES : 0;
        for (uint32_t bit = FIRST_DATA_BIT; bit > 0 && next < count; bit >>= 1)
            byte |= bits[next++] ? bit : 0;
        tpeg_write_uint(writer, byte, 1);
    } while (next < count);
}

void tpeg_writer_free(tpeg_writer *writer)
{
    tpeg_free(writer->allocator, writer->bytes);
    *writer = (tpeg_writer){.allocator = writer->allocator};
}
