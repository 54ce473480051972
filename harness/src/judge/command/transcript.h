/* A command's output as tokens. No format is assumed: a token's place is the word before it on its
 * line, and how far it stands from that word. */
#ifndef JUDGE_COMMAND_TRANSCRIPT_H
#define JUDGE_COMMAND_TRANSCRIPT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
    TOKEN_WORD,
    TOKEN_NUMBER, /* digits, or letters that could be hex */
    TOKEN_MARKER,
    TOKEN_SYMBOL
} token_kind;

typedef struct token {
    const char *text;
    uint32_t size, line;
    uint64_t value; /* a hash of its text, for a marker in any case */
    uint64_t place;
    const struct token *label;                   /* or NULL */
    const struct token *same_place, *same_value; /* the next in their hash chains */
    token_kind kind;
    bool follows_label; /* nothing stands between them but punctuation */
    bool is_named;      /* and that has = or : or > in it */
    bool is_in_cell;    /* a comma, semicolon, tab or bar stands between them */
    bool is_dump;       /* it is part of a listing of the input's bytes */
} token;

typedef struct {
    const char *text;
    size_t size;
    token *tokens;
    size_t count;
    bool is_cut; /* it has more tokens than are kept */
    const token **by_place, **by_value;
    size_t mask;
} transcript;

/* It points into the text. `input` is the stream, by which dumps are recognised. */
transcript transcript_read(const char *text, size_t size, const uint8_t *input, size_t input_size);
void transcript_free(transcript *output);

uint64_t token_hash(const char *text, size_t size);

/* The tokens at a place, or with a value, in their order. Start with NULL for `after`. */
const token *transcript_at(const transcript *output, uint64_t place, const token *after);
const token *transcript_with(const transcript *output, uint64_t value, const token *after);
/* How often a value stands at a place, or anywhere. */
size_t transcript_count_at(const transcript *output, uint64_t place, uint64_t value);
size_t transcript_count_place(const transcript *output, uint64_t place); /* any value */
size_t transcript_count(const transcript *output, uint64_t value);

/* The neighbour at a distance on the same line, or NULL. */
const token *token_beside(const transcript *output, const token *from, int distance);
/* The number of those separators on a token's line. */
size_t token_count_cells(const transcript *output, const token *at);
/* The text around a token, to quote to a person. */
void token_quote(const transcript *output, const token *at, char *text, size_t size);

#endif
