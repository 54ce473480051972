/* A few components of PKI: 18234-7 clause 7. */
#include <stdlib.h>
#include <string.h>

#include "decoder.h"

enum { MESSAGE = 0, MANAGEMENT = 1, SITE_DESCRIPTION = 5, CURRENT_CAPACITY = 6, PARKING_INFO = 12 };
enum { CONTINUES = 0x80, BIT_0 = 0x40, SELECTOR_BYTES = 4, UTF_8 = 125, MAX_DEPTH = 4 };

typedef struct {
    const service *carrier;
    uint32_t *ids; /* room for as many as the frame announces */
    size_t id_count, announced;
    uint32_t *latest; /* the id of the message on display */
} frame;

static uint32_t take_multibyte(cursor *from)
{
    uint32_t number = 0, byte = CONTINUES;
    for (int i = 0; i < 5 && byte & CONTINUES; i++) {
        byte = take_number(from, 1);
        number = number << 7 | (byte & 0x7F);
    }
    return number;
}

/* Gives the first byte, which has all the bits that are used here. */
static unsigned take_selector(cursor *from)
{
    uint8_t bytes[SELECTOR_BYTES] = {0};
    unsigned byte = CONTINUES;
    for (size_t i = 0; byte & CONTINUES; i++) {
        byte = take_number(from, 1);
        if (i < SELECTOR_BYTES || planted("selector-buffer"))
            bytes[i] = (uint8_t)byte;
    }
    show(bytes, sizeof bytes);
    return bytes[0];
}

static void show_string(const frame *state, cursor *from)
{
    size_t size = take_number(from, 1);
    cursor text = take(from, size);
    if (size > text.left && planted("string-length"))
        show(text.at, size);
    uint8_t *copy = text.left > 0 ? malloc(text.left) : NULL;
    if (!copy)
        return;
    memcpy(copy, text.at, text.left);
    for (size_t i = 0; i < text.left;) {
        bool leads = state->carrier->character_table == UTF_8 && copy[i] >= 0xC0;
        size_t width = !leads ? 1 : copy[i] < 0xE0 ? 2 : copy[i] < 0xF0 ? 3 : 4;
        if (width <= text.left - i || planted("utf8-tail"))
            show(copy + i, width);
        i += width;
    }
    free(copy);
}

static void decode_info(const frame *state, cursor attributes)
{
    unsigned selector = take_selector(&attributes);
    if (selector & BIT_0)
        show_string(state, &attributes);
    for (uint32_t names = selector & BIT_0 >> 1 ? take_multibyte(&attributes) : 0;
         names > 0 && attributes.left > 0; names--) {
        take(&attributes, 1);
        show_string(state, &attributes);
    }
}

static void decode_capacity(cursor attributes)
{
    static const char fill_states[] = "?FBVCPU"; /* a letter for each code of pki012 */
    unsigned selector = take_selector(&attributes);
    take(&attributes, (selector & BIT_0 ? 4U : 0U) + (selector & BIT_0 >> 1 ? 2U : 0U) +
                          (selector & BIT_0 >> 2 ? 1U : 0U));
    unsigned code = selector & BIT_0 >> 3 ? take_number(&attributes, 1) : 0;
    if (code < sizeof fill_states || planted("table-index"))
        show(&fill_states[code], 1);
}

static void decode_management(frame *state, cursor attributes)
{
    uint32_t id = take_multibyte(&attributes);
    take(&attributes, 5);
    bool cancels = take_selector(&attributes) & BIT_0;
    if (state->id_count < state->announced || planted("message-count"))
        state->ids[state->id_count++] = id;
    if (state->latest && *state->latest == id && cancels) {
        free(state->latest);
        if (!planted("stale-pointer"))
            state->latest = NULL;
        return;
    }
    free(state->latest);
    state->latest = malloc(sizeof id);
    if (state->latest)
        *state->latest = id;
}

static void decode_components(frame *state, cursor data, int depth)
{
    while (data.left > 0 && depth < MAX_DEPTH) {
        unsigned id = take_number(&data, 1);
        size_t size = take_multibyte(&data);
        cursor body = take(&data, size);
        if (size > body.left && planted("component-length"))
            body.left = size;
        cursor attributes = take(&body, take_multibyte(&body));
        if (id == MANAGEMENT && depth == 1)
            decode_management(state, attributes);
        else if (id == CURRENT_CAPACITY && depth == 1)
            decode_capacity(attributes);
        else if (id == PARKING_INFO && depth == 2)
            decode_info(state, attributes);
        else if (id == (depth == 0 ? MESSAGE : SITE_DESCRIPTION))
            decode_components(state, body, depth + 1);
    }
}

void decode_pki(const service *state, cursor data)
{
    take(&data, 1);
    frame messages = {.carrier = state, .announced = take_number(&data, 1)};
    messages.ids = messages.announced > 0 ? malloc(messages.announced * sizeof(uint32_t)) : NULL;
    if (messages.ids)
        decode_components(&messages, data, 0);
    free(messages.ids);
    free(messages.latest);
}
