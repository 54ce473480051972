/* The tokens of the model language. After a failure every token is the end of the file. */
#ifndef TPEGI_LEXER_H
#define TPEGI_LEXER_H

#include <tpeg/wire.h>

#include "syntax.h"

typedef enum { T_END, T_NEWLINE, T_WORD, T_NUMBER, T_STRING, T_SYMBOL } token_kind;

typedef struct {
    loader *load;
    tpeg_reader rest;
    place next_at;
    /* The current token. */
    token_kind kind;
    const char *text;
    size_t size;
    int64_t number;
    place at;
} lexer;

void tpeg__lex_start(lexer *lex, loader *load, const char *text, size_t size);
void tpeg__lex_next(lexer *lex);

/* Takes the current token if it is this word or symbol. */
bool tpeg__accept(lexer *lex, const char *text);
/* Fails with "expected <what>, found <the token>". */
bool tpeg__expected(lexer *lex, const char *what);

/* Each takes the current token, or fails. Names and strings are copied to the model's arena. */
bool tpeg__take(lexer *lex, const char *text);
bool tpeg__take_name(lexer *lex, const char *what, bool may_be_qualified, mention *name);
bool tpeg__take_string(lexer *lex, const char *what, const char **text);
bool tpeg__take_number(lexer *lex, const char *what, int64_t low, int64_t high, int64_t *number);
/* The end of a line, with any blank lines after it. */
bool tpeg__take_line_end(lexer *lex);

#endif
