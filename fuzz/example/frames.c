/* Transport frames and component frames: 18234-2 clause 7. */
#include <stdlib.h>
#include <string.h>

#include "decoder.h"

enum { MAX_SERVICES = 16, PKI = 3 };

cursor take(cursor *from, size_t size)
{
    cursor part = {from->at, size < from->left ? size : from->left};
    from->at += part.left;
    from->left -= part.left;
    return part;
}

uint32_t take_number(cursor *from, size_t size)
{
    cursor part = take(from, size);
    uint32_t number = 0;
    for (size_t i = 0; i < part.left; i++)
        number = number << 8 | part.at[i];
    return number;
}

void show(const void *bytes, size_t size)
{
    static volatile uint8_t display;
    for (size_t i = 0; i < size; i++)
        display = display ^ ((const uint8_t *)bytes)[i];
}

static unsigned add_to_crc(unsigned crc, cursor bytes)
{
    for (size_t i = 0; i < bytes.left; i++) {
        unsigned top = (crc >> 8 ^ bytes.at[i]) & 0xFF;
        top ^= top >> 4;
        crc = (crc << 8 ^ top << 12 ^ top << 5 ^ top) & 0xFFFF;
    }
    return crc;
}

/* Takes a header that ends in a length and a CRC, and the `extra` bytes and data after it. */
static bool take_frame(cursor *from, size_t before_length, size_t extra, size_t covered,
                       cursor *data)
{
    cursor rest = *from, head = take(&rest, before_length + 2), fields = head;
    take(&fields, before_length);
    size_t size = extra + take_number(&fields, 2);
    if (rest.left < 2 + size)
        return false;
    unsigned crc = take_number(&rest, 2);
    cursor start = *data = take(&rest, size);
    if (crc != (add_to_crc(add_to_crc(0xFFFF, head), take(&start, covered)) ^ 0xFFFF))
        return false;
    *from = rest;
    return true;
}

static bool strip_data_crc(cursor *data)
{
    if (data->left < 2)
        return false;
    cursor trailer = *data;
    *data = take(&trailer, trailer.left - 2);
    return take_number(&trailer, 2) == (add_to_crc(0xFFFF, *data) ^ 0xFFFF);
}

static void decode_directory(cursor data)
{
    uint32_t sids[MAX_SERVICES] = {0};
    size_t count = take_number(&data, 1);
    if (data.left != 3 * count || (count > MAX_SERVICES && !planted("directory-table")))
        return;
    for (size_t i = 0; i < count; i++)
        sids[i] = take_number(&data, 3);
    show(sids, count * sizeof *sids);
}

static void decode_component_frame(service *state, unsigned scid, cursor data)
{
    /* As in a receiver that hands each frame to another task. */
    uint8_t *copy = malloc(data.left + !data.left);
    if (!copy)
        return;
    data.at = memcpy(copy, data.at, data.left);
    if (scid == 0)
        decode_sni(state, data);
    for (size_t i = 0; scid != 0 && i < state->route_count; i++)
        if (state->routes[i].scid == scid && state->routes[i].aid == PKI)
            decode_pki(state, data);
    free(copy);
}

static void decode_service_frame(service *state, cursor frame)
{
    take(&frame, 3);
    if (take_number(&frame, 1) != 0)
        return;
    for (cursor start = frame, data; take_frame(&frame, 1, 0, 13, &data); start = frame)
        if (strip_data_crc(&data))
            decode_component_frame(state, take_number(&start, 1), data);
}

void decode_stream(const uint8_t *bytes, size_t size)
{
    route routes[MAX_ROUTES];
    service state = {.routes = routes};
    for (cursor stream = {bytes, size}, frame; stream.left > 0;) {
        cursor sync = stream;
        if (take_number(&sync, 2) != 0xFF0F || !take_frame(&stream, 2, 1, 12, &frame)) {
            take(&stream, 1);
            continue;
        }
        unsigned type = take_number(&frame, 1);
        if (type == 1)
            decode_service_frame(&state, frame);
        else if (type == 0 && strip_data_crc(&frame))
            decode_directory(frame);
    }
    free(state.free_text);
}
