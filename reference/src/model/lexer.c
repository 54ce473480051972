#include <inttypes.h>
#include <string.h>

#include "lexer.h"

enum { MAX_NAME = 128, SHOWN = 40 };

static int peek(const lexer *lex, size_t ahead)
{
    return ahead < tpeg_left(&lex->rest) ? lex->rest.at[ahead] : -1;
}

static void step(lexer *lex)
{
    uint32_t byte = tpeg_read_uint(&lex->rest, 1);
    if (byte == '\n')
        lex->next_at = (place){lex->next_at.line + 1, 1};
    else if ((byte & 0xC0) != 0x80)
        lex->next_at.column++;
}

static bool is_digit(int c)
{
    return c >= '0' && c <= '9';
}

static bool is_letter(int c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

static int digit_value(int c)
{
    if (is_digit(c))
        return c - '0';
    return is_letter(c) && c != '_' ? (c | 0x20) - 'a' + 10 : 99;
}

static bool scan_number(lexer *lex)
{
    bool negative = peek(lex, 0) == '-';
    if (negative)
        step(lex);
    int base = 10;
    if (peek(lex, 0) == '0' && (peek(lex, 1) | 0x20) == 'x' && digit_value(peek(lex, 2)) < 16) {
        base = 16;
        step(lex);
        step(lex);
    }
    for (lex->number = 0; digit_value(peek(lex, 0)) < base; step(lex)) {
        lex->number = lex->number * base + digit_value(peek(lex, 0));
        if (lex->number > MANY * 256)
            return tpeg__fail(lex->load, lex->at, "the number is too large");
    }
    lex->number = negative ? -lex->number : lex->number;
    return !is_letter(peek(lex, 0)) || tpeg__fail(lex->load, lex->at, "malformed number");
}

/* The size of the printable UTF-8 character that comes next, or 0. */
static size_t printable_size(const lexer *lex)
{
    int first = peek(lex, 0);
    if (first < 0x80)
        return first >= ' ' && first != 0x7F;
    size_t size = 2U + (first >= 0xE0) + (first >= 0xF0);
    int32_t character = first & 0xFF >> (size + 1);
    for (size_t i = 1; i < size; i++) {
        if ((peek(lex, i) & 0xC0) != 0x80)
            return 0;
        character = character << 6 | (peek(lex, i) & 0x3F);
    }
    static const int32_t least[] = {0, 0, 0xA0, 0x800, 0x10000};
    bool valid = first >= 0xC2 && first <= 0xF4 && character >= least[size] &&
                 character <= 0x10FFFF && (character < 0xD800 || character > 0xDFFF);
    return valid ? size : 0;
}

static bool refuse_byte(lexer *lex)
{
    return tpeg__fail(lex->load, lex->next_at,
                      "byte %02X hex is a control character or is not UTF-8",
                      (unsigned)peek(lex, 0));
}

static bool scan_string(lexer *lex)
{
    for (step(lex); peek(lex, 0) != '"';) {
        int c = peek(lex, 0);
        if (c == -1 || c == '\n' || c == '\r')
            return tpeg__fail(lex->load, lex->at, "the string has no closing quote on its line");
        if (c == '\\' && peek(lex, 1) != '"' && peek(lex, 1) != '\\')
            return tpeg__fail(lex->load, lex->next_at, "the only escapes are \\\" and \\\\");
        size_t size = c == '\\' ? 2 : printable_size(lex);
        if (size == 0)
            return refuse_byte(lex);
        while (size-- > 0)
            step(lex);
    }
    step(lex);
    return true;
}

static void refuse_character(lexer *lex)
{
    size_t size = printable_size(lex);
    if (size == 0)
        refuse_byte(lex);
    else
        tpeg__fail(lex->load, lex->at,
                   "'%.*s' may stand only in a comment, or in a string between straight quotes",
                   (int)size, lex->text);
}

static token_kind scan(lexer *lex)
{
    int c = peek(lex, 0);
    if (c == -1)
        return T_END;
    if (is_digit(c) || (c == '-' && is_digit(peek(lex, 1))))
        return scan_number(lex) ? T_NUMBER : T_END;
    if (c == '"')
        return scan_string(lex) ? T_STRING : T_END;
    if (is_letter(c)) {
        while (is_letter(peek(lex, 0)) || is_digit(peek(lex, 0)) ||
               (peek(lex, 0) == '.' && is_letter(peek(lex, 1))))
            step(lex);
        return T_WORD;
    }
    if (c != '\n' && (c <= ' ' || c >= 0x7F)) {
        refuse_character(lex);
        return T_END;
    }
    if (c == '.' && peek(lex, 1) == '.')
        step(lex);
    step(lex);
    return c == '\n' ? T_NEWLINE : T_SYMBOL;
}

/* Text pasted from a PDF or a web page often has no-break spaces. */
static void skip_blanks(lexer *lex)
{
    for (;; step(lex)) {
        if (peek(lex, 0) == 0xC2 && peek(lex, 1) == 0xA0)
            step(lex);
        else if (peek(lex, 0) != ' ' && peek(lex, 0) != '\t' && peek(lex, 0) != '\r')
            return;
    }
}

void tpeg__lex_next(lexer *lex)
{
    skip_blanks(lex);
    if (peek(lex, 0) == '#')
        while (peek(lex, 0) != '\n' && peek(lex, 0) != -1)
            step(lex);
    size_t before = tpeg_left(&lex->rest);
    lex->at = lex->next_at;
    lex->text = (const char *)lex->rest.at;
    lex->kind = lex->load->status == TPEG_OK ? scan(lex) : T_END;
    lex->size = before - tpeg_left(&lex->rest);
}

void tpeg__lex_start(lexer *lex, loader *load, const char *text, size_t size)
{
    *lex = (lexer){
        .load = load, .rest = tpeg_reader_of((const uint8_t *)text, size), .next_at = {1, 1}};
    if (peek(lex, 0) == 0xEF && peek(lex, 1) == 0xBB && peek(lex, 2) == 0xBF)
        tpeg_read_part(&lex->rest, 3);
    do
        tpeg__lex_next(lex);
    while (lex->kind == T_NEWLINE);
}

bool tpeg__accept(lexer *lex, const char *text)
{
    if ((lex->kind != T_WORD && lex->kind != T_SYMBOL) || strlen(text) != lex->size ||
        memcmp(text, lex->text, lex->size) != 0)
        return false;
    tpeg__lex_next(lex);
    return true;
}

bool tpeg__expected(lexer *lex, const char *what)
{
    static const char *const kinds[] = {[T_END] = "the end of the file",
                                        [T_NEWLINE] = "the end of the line",
                                        [T_STRING] = "a string",
                                        [T_SYMBOL] = NULL};
    if (kinds[lex->kind])
        return tpeg__fail(lex->load, lex->at, "expected %s, found %s", what, kinds[lex->kind]);
    return tpeg__fail(lex->load, lex->at, "expected %s, found '%.*s'", what,
                      (int)(lex->size < SHOWN ? lex->size : SHOWN), lex->text);
}

bool tpeg__take(lexer *lex, const char *text)
{
    char quoted[SHOWN] = "'";
    if (tpeg__accept(lex, text))
        return true;
    size_t size = strlen(text);
    memcpy(quoted + 1, text, size + 1);
    quoted[size + 1] = '\'';
    return tpeg__expected(lex, quoted);
}

bool tpeg__take_name(lexer *lex, const char *what, bool may_be_qualified, mention *name)
{
    if (lex->kind != T_WORD || (!may_be_qualified && memchr(lex->text, '.', lex->size)))
        return tpeg__expected(lex, what);
    if (lex->size > MAX_NAME)
        return tpeg__past_limit(lex->load, lex->at, "characters in a name", MAX_NAME);
    char *copy = tpeg__load_alloc(lex->load, lex->load->arena, lex->size + 1);
    if (!copy)
        return false;
    *name = (mention){memcpy(copy, lex->text, lex->size), lex->at};
    tpeg__lex_next(lex);
    return true;
}

bool tpeg__take_string(lexer *lex, const char *what, const char **text)
{
    if (lex->kind != T_STRING)
        return tpeg__expected(lex, what);
    char *copy = tpeg__load_alloc(lex->load, lex->load->arena, lex->size);
    if (!copy)
        return false;
    *text = copy;
    for (size_t i = 1; i + 1 < lex->size; i++) {
        i += lex->text[i] == '\\';
        *copy++ = lex->text[i];
    }
    tpeg__lex_next(lex);
    return true;
}

bool tpeg__take_number(lexer *lex, const char *what, int64_t low, int64_t high, int64_t *number)
{
    if (lex->kind != T_NUMBER)
        return tpeg__expected(lex, what);
    if (lex->number < low || lex->number > high)
        return tpeg__fail(lex->load, lex->at, "%s must be from %" PRId64 " to %" PRId64, what, low,
                          high);
    *number = lex->number;
    tpeg__lex_next(lex);
    return true;
}

bool tpeg__take_line_end(lexer *lex)
{
    if (lex->kind != T_NEWLINE && lex->kind != T_END)
        return tpeg__expected(lex, "the end of the line");
    while (lex->kind == T_NEWLINE)
        tpeg__lex_next(lex);
    return lex->load->status == TPEG_OK;
}
