#include "judge/command/dumps.h"

#include <ctype.h>
#include <string.h>

#include "base/memory.h"

enum { SHORTEST = 4 };

typedef struct {
    transcript *output;
    const uint8_t *input, *end;
    const uint8_t *resume; /* where the last listing stopped in the input, */
    uint32_t resume_line;  /* and the line on which it may go on */
    uint8_t *bytes;        /* of the run at hand, */
    size_t *owners;        /* and the token of each */
    size_t count, capacity, owner_capacity;
} dump_search;

static uint8_t nibble(char c)
{
    return (uint8_t)(c <= '9' ? c - '0' : (c | 0x20) - 'a' + 10);
}

static bool take_bytes(dump_search *search, size_t index)
{
    const token *next = &search->output->tokens[index];
    const char *at = next->text, *end = at + next->size;
    if (next->kind != TOKEN_NUMBER || next->size % 2)
        return false;
    for (at += (at[1] | 0x20) == 'x' ? 2 : 0; at < end; at += 2, search->count++) {
        search->bytes = xgrow(search->bytes, search->count, &search->capacity, 1);
        search->owners =
            xgrow(search->owners, search->count, &search->owner_capacity, sizeof *search->owners);
        search->bytes[search->count] = (uint8_t)(nibble(at[0]) << 4 | nibble(at[1]));
        search->owners[search->count] = index;
    }
    return true;
}

static size_t common_length(const dump_search *search, size_t from, const uint8_t *in_input)
{
    size_t length = 0;
    while (in_input && in_input + length < search->end && from + length < search->count &&
           in_input[length] == search->bytes[from + length])
        length++;
    return length;
}

/* The same bytes may follow on the line as characters. */
static void mark_tokens(dump_search *search, size_t first, size_t last, const uint8_t *bytes,
                        size_t size)
{
    transcript *output = search->output;
    for (size_t i = first; i <= last; i++)
        output->tokens[i].is_dump = true;
    for (size_t i = last + 1; i <= last + size && token_beside(output, &output->tokens[i - 1], 1);
         i++)
        output->tokens[i].is_dump |=
            memmem(bytes, size, output->tokens[i].text, output->tokens[i].size) != NULL;
}

static void end_run(dump_search *search)
{
    for (size_t from = 0; from < search->count;) {
        uint32_t line = search->output->tokens[search->owners[from]].line;
        const uint8_t *found = line == search->resume_line ? search->resume : NULL;
        size_t length = common_length(search, from, found);
        if (length < SHORTEST && (length == 0 || from + length + 1 < search->count)) {
            found = search->count - from < SHORTEST
                        ? NULL
                        : memmem(search->input, (size_t)(search->end - search->input),
                                 search->bytes + from, SHORTEST);
            length = common_length(search, from, found);
        }
        if (length) {
            mark_tokens(search, search->owners[from], search->owners[from + length - 1], found,
                        length);
            search->resume = found + length;
            search->resume_line = line + 1;
        }
        from += length ? length : 1;
    }
    search->count = 0;
}

static bool follows(const transcript *output, const char *at, const char *text)
{
    size_t size = strlen(text);
    return (size_t)(at - output->text) >= size && strncasecmp(at - size, text, size) == 0;
}

/* In raw bytes a marker comes after its length, 8, in one of the ways that dumps show that. */
static bool is_raw_marker(const transcript *output, const token *marker)
{
    static const char *const lengths[] = {"\b", ".", "\\b", "\\x08", "\\010", "\\u0008", "^H"};
    for (size_t i = 0; i < sizeof lengths / sizeof *lengths; i++)
        if (follows(output, marker->text, lengths[i]))
            return true;
    return false;
}

void dumps_mark(transcript *output, const uint8_t *input, size_t input_size)
{
    dump_search search = {.output = output, .input = input, .end = input + input_size};
    for (size_t i = 0; i < output->count && input_size > 0; i++) {
        token *next = &output->tokens[i];
        if (search.count && !token_beside(output, next, -1))
            end_run(&search);
        if (!take_bytes(&search, i))
            end_run(&search);
        next->is_dump |= next->kind == TOKEN_MARKER && is_raw_marker(output, next);
    }
    end_run(&search);
    free(search.bytes);
    free(search.owners);
}
