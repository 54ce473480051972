/* A few components of the SNI: 18234-3 clause 10. */
#include <stdlib.h>
#include <string.h>

#include "decoder.h"

enum { SERVICE_INFORMATION = 0x00, GST1 = 0x01, SERVICE_LOGO = 0x07, FREE_TEXT = 0x0B };

static void decode_name(cursor body)
{
    char name[32];
    cursor text = take(&body, take_number(&body, 1));
    if (text.left > sizeof name && !planted("name-buffer"))
        return;
    memcpy(name, text.at, text.left);
    show(name, text.left);
}

static void decode_gst1(service *state, cursor body)
{
    take(&body, 1);
    state->character_table = take_number(&body, 1);
    state->route_count = 0;
    while (body.left > 0 && (state->route_count < MAX_ROUTES || planted("route-table"))) {
        route *line = &state->routes[state->route_count++];
        line->scid = (uint8_t)take_number(&body, 1);
        unsigned flags = take_number(&body, 1);
        take(&body, flags & 1 ? 4 : 1);
        line->aid = take_number(&body, 2);
        take(&body, (flags & 4 ? 8U : 0U) + (flags & 8 ? 1U : 0U));
    }
}

static void decode_logo(cursor body)
{
    take(&body, 1);
    size_t size = body.left > UINT8_MAX && planted("logo-size") ? (uint8_t)body.left : body.left;
    uint8_t *image = malloc(size + 1);
    if (image)
        show(memcpy(image, body.at, body.left), body.left);
    free(image);
}

/* An empty text withdraws the one before. */
static void decode_free_text(service *state, cursor body)
{
    cursor text = take(&body, take_number(&body, 1));
    free(state->free_text); /* NOLINT(clang-analyzer-unix.Malloc): the planted bug */
    if (text.left == 0 && state->free_text && planted("double-free"))
        return;
    state->free_text = text.left > 0 ? malloc(text.left) : NULL;
    if (state->free_text)
        memcpy(state->free_text, text.at, text.left);
}

void decode_sni(service *state, cursor data)
{
    for (unsigned count = take_number(&data, 1); count > 0 && data.left > 0; count--) {
        unsigned id = take_number(&data, 1);
        cursor body = take(&data, take_number(&data, 2));
        if (id == SERVICE_INFORMATION)
            decode_name(body);
        else if (id == GST1)
            decode_gst1(state, body);
        else if (id == SERVICE_LOGO)
            decode_logo(body);
        else if (id == FREE_TEXT)
            decode_free_text(state, body);
    }
}
