#include "put.h"

#include <ctype.h>
#include <inttypes.h>

int put_label(const char *name, char between, label_case letters)
{
    const unsigned char *text = (const unsigned char *)name;
    int length = 0;
    for (size_t i = 0; text[i]; i++, length++) {
        if (i > 0 && isupper(text[i]) && (islower(text[i - 1]) || islower(text[i + 1]))) {
            putchar(between);
            length++;
        }
        bool upper = letters == LABEL_UPPER || (letters == LABEL_CAPITAL && i == 0);
        putchar(upper ? toupper(text[i]) : tolower(text[i]));
    }
    return length;
}

void put_indent(int columns)
{
    printf("%*s", columns, "");
}

static void put_number(FILE *out, const item *leaf)
{
    char text[TPEG_TIME_TEXT];
    if (leaf->type->display == TPEG_SHOW_TIME)
        tpeg_time_format((uint32_t)leaf->number, text);
    else if (leaf->type->display == TPEG_SHOW_SID)
        tpeg_sid_format((uint32_t)leaf->number, text);
    else
        snprintf(text, sizeof text, "%" PRId64, leaf->number);
    fputs(text, out);
}

void put_value(FILE *out, const item *leaf)
{
    if (leaf->kind == ITEM_NUMBER)
        put_number(out, leaf);
    else if (leaf->kind == ITEM_REAL)
        fprintf(out, "%.9g", leaf->real);
    else if (leaf->kind == ITEM_FLAG)
        fputs("true", out);
    else if (leaf->kind == ITEM_TEXT)
        fwrite(leaf->bytes, 1, leaf->size, out);
    else
        for (size_t i = 0; i < leaf->size; i++)
            fprintf(out, "%02x", leaf->bytes[i]);
}

void put_quoted(FILE *out, const item *leaf, char quote)
{
    if (leaf->kind != ITEM_TEXT) {
        put_value(out, leaf);
        return;
    }
    if (quote)
        fputc(quote, out);
    for (size_t i = 0; i < leaf->size; i++) {
        uint8_t byte = leaf->bytes[i];
        if (byte == '\n')
            fputs("\\n", out);
        else if (byte < ' ' || byte == 0x7F)
            fprintf(out, "\\x%02x", byte);
        else if (byte == '\\' || byte == (uint8_t)quote)
            fprintf(out, "\\%c", byte);
        else
            fputc(byte, out);
    }
    if (quote)
        fputc(quote, out);
}

void put_dump(const uint8_t *bytes, size_t size, int indent)
{
    static const char digits[] = "0123456789abcdef";
    for (size_t start = 0; start < size; start += 16) {
        char hex[3 * 16 + 1] = "", ascii[16 + 1] = "";
        for (size_t i = 0; i < 16 && start + i < size; i++) {
            uint8_t byte = bytes[start + i];
            hex[3 * i] = digits[byte >> 4];
            hex[3 * i + 1] = digits[byte & 15];
            hex[3 * i + 2] = ' ';
            ascii[i] = (char)(byte >= ' ' && byte < 0x7F ? byte : '.');
        }
        printf("%*s%04zx  %-48s |%s|\n", indent, "", start, hex, ascii);
    }
}

uint32_t next_character(const item *text, size_t *at)
{
    uint32_t character = text->bytes[(*at)++];
    if (character < 0x80)
        return character;
    unsigned more = character >= 0xF0 ? 3 : character >= 0xE0 ? 2 : 1;
    character &= 0x3FU >> more;
    for (; more > 0 && *at < text->size; more--)
        character = character << 6 | (text->bytes[(*at)++] & 0x3FU);
    return character;
}

double scaled(const item *number)
{
    double scale = number->type->scale;
    return (double)number->number * (scale != 0 ? scale : 1);
}

const char *word_of(const item *code)
{
    const tpeg_table *table = tpeg_table_of(code->node);
    return table ? table->words[code->number & 0xFF] : NULL;
}
