#include "cases/marker.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "cases/expectation.h"

enum { LONGEST_LABEL = 24, ID_STEP = 1117 /* coprime with the number of ids */ };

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
static bool read_word(const tpeg_node *node, case_marker *marker)
{
    uint8_t narrow[64];
    size_t size = 0;
    if (tpeg_type_of(node)->kind != TPEG_STRING || node->raw)
        return false;
    for (size_t i = 0; i < node->size && size < sizeof narrow; i++)
        if (node->bytes[i])
            narrow[size++] = node->bytes[i];
    const uint8_t *word = word_in(narrow, size);
    if (word) {
        *marker = (case_marker){.node = node};
        memcpy(marker->text, word, MARKER_SIZE);
    }
    return word != NULL;
}

bool marker_next(const tpeg_node *item, case_marker *marker)
{
    const tpeg_node *id = message_id(item);
    for (const tpeg_node *node = marker->node ? tpeg_walk(item, marker->node) : item; node;
         node = tpeg_walk(item, node)) {
        if (node == id && node->number >= MARKER_FIRST_ID) {
            *marker = (case_marker){.node = node, .is_id = true};
            snprintf(marker->text, sizeof marker->text, "%" PRIu32, (uint32_t)node->number);
            return true;
        }
        if (read_word(node, marker))
            return true;
    }
    return false;
}

static bool follows(text_span output, const char *at, const char *text)
{
    size_t size = strlen(text);
    return (size_t)(at - output.text) >= size && strncasecmp(at - size, text, size) == 0;
}

/* In raw bytes a marker comes after its length, 8, in one of the ways that dumps show that. */
static bool is_raw(text_span output, const char *at)
{
    static const char *const lengths[] = {"\b", ".", "\\b", "\\x08", "\\010", "\\u0008", "^H"};
    for (size_t i = 0; i < sizeof lengths / sizeof *lengths; i++)
        if (follows(output, at, lengths[i]))
            return true;
    return false;
}

static const char *find_word(text_span output, const char *from, const char *word)
{
    for (const char *at = from; at + MARKER_SIZE <= output.text + output.size; at++)
        if ((*at | 0x20) == 'z' && strncasecmp(at, word, MARKER_SIZE) == 0 && !is_raw(output, at))
            return at;
    return NULL;
}

static const char *find_id(text_span output, const char *from, int64_t id)
{
    const char *end = output.text + output.size;
    for (const char *at = from; at < end; at++) {
        if (!isdigit((uint8_t)*at) || (at > output.text && isdigit((uint8_t)at[-1])))
            continue;
        bool is_hex = end - at > 2 && at[0] == '0' && (at[1] | 0x20) == 'x';
        const char *digit = is_hex ? at + 2 : at;
        int64_t value = 0;
        for (; digit < end && (is_hex ? isxdigit : isdigit)((uint8_t)*digit); digit++)
            if (value <= UINT32_MAX)
                value = value * (is_hex ? 16 : 10) +
                        (*digit <= '9' ? *digit - '0' : (*digit | 0x20) - 'a' + 10);
        if (value == id)
            return at;
        at = digit - 1;
    }
    return NULL;
}

const char *marker_find(text_span output, const char *from, const case_marker *marker)
{
    return marker->is_id ? find_id(output, from, marker->node->number)
                         : find_word(output, from, marker->text);
}

text_span marker_label(text_span output, const char *at)
{
    while (at > output.text && (at[-1] == ' ' || at[-1] == '\t'))
        at--;
    const char *start = at;
    while (start > output.text && at - start < LONGEST_LABEL && start[-1] != '\n' &&
           !isdigit((uint8_t)start[-1])) {
        start--;
        /* Another marker is no part of a label, as it differs from case to case. */
        if (at - start >= MARKER_SIZE && strncasecmp(start, "Zq", 2) == 0) {
            start += MARKER_SIZE;
            break;
        }
    }
    while (start < at && (*start == ' ' || *start == '\t'))
        start++;
    return (text_span){start, (size_t)(at - start)};
}

bool marker_same_label(text_span a, text_span b)
{
    return a.size == b.size && memcmp(a.text, b.text, a.size) == 0;
}
