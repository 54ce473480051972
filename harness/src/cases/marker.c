#include "cases/marker.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "cases/expectation.h"

enum { ID_STEP = 1117 /* coprime with the number of ids */ };

void marker_make(uint32_t serial, char text[MARKER_SIZE + 1])
{
    /* No vowels, so that no word comes of it, and no hex digits. */
    static const char letters[] = "ghjklmnprstvwxyq";
    uint32_t mixed = serial * UINT32_C(0x9E3779B1);
    text[0] = 'Z';
    text[1] = 'q';
    for (size_t i = 2; i < MARKER_SIZE; i++, mixed >>= 4)
        text[i] = letters[mixed & 15];
    text[MARKER_SIZE] = '\0';
}

int64_t marker_id(uint32_t serial)
{
    return MARKER_FIRST_ID + (int64_t)serial * ID_STEP % (MARKER_LAST_ID - MARKER_FIRST_ID + 1);
}

static const uint8_t *word_in(const uint8_t *bytes, size_t size)
{
    const uint8_t *word = size ? memmem(bytes, size, "Zq", 2) : NULL;
    if (!word || (size_t)(bytes + size - word) < MARKER_SIZE)
        return NULL;
    for (size_t i = 2; i < MARKER_SIZE; i++)
        if (word[i] < 'a' || word[i] > 'z')
            return NULL;
    return word;
}

const uint8_t *marker_in(const tpeg_node *node)
{
    return tpeg_type_of(node)->kind == TPEG_STRING && !node->raw ? word_in(node->bytes, node->size)
                                                                 : NULL;
}

/* In UTF-16 and UTF-32 a word of ASCII is its bytes with zeros between them. */
bool marker_of(const tpeg_node *node, char marker[MARKER_SIZE])
{
    uint8_t narrow[64];
    size_t size = 0;
    if (tpeg_type_of(node)->kind != TPEG_STRING || node->raw)
        return false;
    for (size_t i = 0; i < node->size && size < sizeof narrow; i++)
        if (node->bytes[i])
            narrow[size++] = node->bytes[i];
    const uint8_t *word = word_in(narrow, size);
    if (word)
        memcpy(marker, word, MARKER_SIZE);
    return word != NULL;
}

bool marker_of_item(const tpeg_node *item, char text[MARKER_TEXT])
{
    const tpeg_node *id = message_id(item);
    memset(text, 0, MARKER_TEXT);
    for (const tpeg_node *node = item; node; node = tpeg_walk(item, node)) {
        if (node == id && node->number >= MARKER_FIRST_ID)
            return snprintf(text, MARKER_TEXT, "%" PRIu32, (uint32_t)node->number) > 0;
        if (marker_of(node, text))
            return true;
    }
    return false;
}
