#include "judge/command/transcript.h"

#include <ctype.h>
#include <string.h>

#include "base/memory.h"
#include "cases/marker.h"
#include "judge/command/dumps.h"

enum { MOST_TOKENS = 1 << 20, CELL = 16, QUOTED_BEFORE = 24, QUOTED_AFTER = 24 };

typedef struct {
    transcript *output;
    size_t capacity;
    uint32_t line;
    size_t *labels; /* for each token, the index of its label plus 1: the array still moves */
    size_t label, label_capacity;
    uint64_t distance;
    bool has_separator, is_quoted;
    char divider; /* between the cells of this line, or 0 */
} tokeniser;

uint64_t token_hash(const char *text, size_t size)
{
    uint64_t hash = UINT64_C(0xCBF29CE484222325);
    unsigned folded = size == MARKER_SIZE && strncasecmp(text, "zq", 2) == 0 ? 0x20 : 0;
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ ((uint8_t)text[i] | folded)) * UINT64_C(0x100000001B3);
    return hash ^ hash >> 32;
}

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static bool is_letter(char c)
{
    return ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') || c == '_' || (uint8_t)c >= 0x80;
}

static bool separates_cells(char c)
{
    return c == ',' || c == ';' || c == '\t' || c == '|';
}

/* The separator that a line has most of, outside quotes. The others stand within its cells. */
static size_t count_dividers(const char *at, const char *end, char *divider)
{
    static const char separators[] = "|\t,;";
    size_t counts[sizeof separators] = {0}, best = 0;
    for (bool is_quoted = false; at < end && *at != '\n'; at++) {
        is_quoted ^= *at == '"';
        if (!is_quoted && separates_cells(*at))
            counts[strchr(separators, *at) - separators]++;
    }
    for (size_t i = 1; separators[i]; i++)
        best = counts[i] > counts[best] ? i : best;
    *divider = (char)(counts[best] ? separators[best] : 0);
    return counts[best];
}

static void add(tokeniser *state, const char *text, size_t size, token_kind kind)
{
    transcript *output = state->output;
    size_t index = output->count++;
    output->tokens = xgrow(output->tokens, index, &state->capacity, sizeof *output->tokens);
    state->labels = xgrow(state->labels, index, &state->label_capacity, sizeof *state->labels);
    state->labels[index] = state->label;
    bool follows_label = state->label && state->label == index;
    output->tokens[index] = (token){
        .text = text,
        .size = (uint32_t)size,
        .line = state->line,
        .value = token_hash(text, size),
        .place = (state->label ? output->tokens[state->label - 1].value : 0) + state->distance,
        .kind = kind,
        .follows_label = follows_label,
        .is_in_cell = state->distance >= CELL,
        .is_named = follows_label && state->has_separator};
    state->has_separator = false;
    /* In a row, the T of a time or a unit does not take the place of the row's name. */
    bool is_label = kind == TOKEN_WORD && !(state->distance >= CELL && is_digit(text[-1]));
    state->distance = is_label ? 0 : state->distance + 1;
    state->label = is_label ? index + 1 : state->label;
}

static bool is_marker(const char *at, const char *end)
{
    if (end - at < MARKER_SIZE || (at[0] | 0x20) != 'z' || (at[1] | 0x20) != 'q')
        return false;
    for (int i = 2; i < MARKER_SIZE; i++)
        if ((at[i] | 0x20) < 'g' || (at[i] | 0x20) > 'y')
            return false;
    return true;
}

/* Letters such as "fee" or "C" could be hex, but before = or at the head of a row they are a label.
 */
static bool is_hex_number(const transcript *output, const char *at, const char *end)
{
    bool has_digit = false, heads_line = at == output->text || at[-1] == '\n';
    if (end - at > 2 && at[0] == '0' && (at[1] | 0x20) == 'x')
        at += 2;
    for (; at < end; at++) {
        if (!isxdigit((uint8_t)*at))
            return false;
        has_digit |= is_digit(*at);
    }
    return has_digit || end == output->text + output->size ||
           !(*end == '=' || (heads_line && separates_cells(*end)));
}

/* A mark that fills a cell by itself may show a flag. */
static bool is_symbol(const transcript *output, const char *at)
{
    const char *end = output->text + output->size;
    return *at && strchr("?!*+-#~^@$%&", *at) && at > output->text && separates_cells(at[-1]) &&
           (at + 1 == end || at[1] == '\n' || separates_cells(at[1]));
}

/* A run of letters and digits is one number if it can be, and otherwise falls into its parts. */
static void add_run(tokeniser *state, const char *at, const char *end)
{
    if (is_hex_number(state->output, at, end)) {
        add(state, at, (size_t)(end - at), TOKEN_NUMBER);
        return;
    }
    for (const char *stop; at < end; at = stop) {
        token_kind kind = is_marker(at, end) ? TOKEN_MARKER
                          : is_digit(*at)    ? TOKEN_NUMBER
                                             : TOKEN_WORD;
        stop = at + (kind == TOKEN_MARKER ? MARKER_SIZE : 1);
        while (kind != TOKEN_MARKER && stop < end && is_digit(*stop) == is_digit(*at) &&
               !is_marker(stop, end))
            stop++;
        add(state, at, (size_t)(stop - at), kind);
    }
}

/* Counting the cells of a table keeps a column's place when those before it are empty. */
static void pass_over(tokeniser *state, const char *at, const char *end)
{
    char c = *at;
    if (c == '\n') {
        state->line++;
        state->label = 0;
        state->distance = 0;
        state->is_quoted = false;
        count_dividers(at + 1, end, &state->divider);
    } else if (c == '"') {
        state->is_quoted = !state->is_quoted;
    } else if (c && c == state->divider && !state->is_quoted) {
        state->distance = (state->distance / CELL + 1) * CELL;
    } else if (c == '=' || c == ':' || c == '>') {
        state->has_separator = true;
    }
}

static void build_index(transcript *output, const size_t *labels)
{
    for (output->mask = 63; output->mask < output->count;)
        output->mask = output->mask * 2 + 1;
    output->by_place = (const token **)xcalloc(output->mask + 1, sizeof *output->by_place);
    output->by_value = (const token **)xcalloc(output->mask + 1, sizeof *output->by_value);
    for (size_t i = output->count; i-- > 0;) {
        token *next = &output->tokens[i];
        next->label = labels[i] ? &output->tokens[labels[i] - 1] : NULL;
        next->same_place = output->by_place[next->place & output->mask];
        next->same_value = output->by_value[next->value & output->mask];
        output->by_place[next->place & output->mask] = next;
        output->by_value[next->value & output->mask] = next;
    }
}

transcript transcript_read(const char *text, size_t size, const uint8_t *input, size_t input_size)
{
    transcript output = {.text = text, .size = size};
    tokeniser state = {.output = &output};
    const char *at = text, *end = text + size;
    count_dividers(at, end, &state.divider);
    while (at < end && output.count < MOST_TOKENS) {
        const char *stop = at;
        while (stop < end && (is_letter(*stop) || is_digit(*stop)))
            stop++;
        if (stop > at)
            add_run(&state, at, stop);
        else if (is_symbol(&output, at))
            add(&state, stop++, 1, TOKEN_SYMBOL);
        else
            pass_over(&state, stop++, end);
        at = stop;
    }
    output.is_cut = at < end;
    build_index(&output, state.labels);
    free(state.labels);
    dumps_mark(&output, input, input_size);
    return output;
}

void transcript_free(transcript *output)
{
    free(output->tokens);
    free((void *)output->by_place);
    free((void *)output->by_value);
    *output = (transcript){0};
}

const token *transcript_at(const transcript *output, uint64_t place, const token *after)
{
    const token *next = after           ? after->same_place
                        : output->count ? output->by_place[place & output->mask]
                                        : NULL;
    while (next && next->place != place)
        next = next->same_place;
    return next;
}

const token *transcript_with(const transcript *output, uint64_t value, const token *after)
{
    const token *next = after           ? after->same_value
                        : output->count ? output->by_value[value & output->mask]
                                        : NULL;
    while (next && next->value != value)
        next = next->same_value;
    return next;
}

size_t transcript_count_at(const transcript *output, uint64_t place, uint64_t value)
{
    size_t count = 0;
    for (const token *at = NULL; (at = transcript_with(output, value, at));)
        count += at->place == place;
    return count;
}

size_t transcript_count_place(const transcript *output, uint64_t place)
{
    size_t count = 0;
    for (const token *at = NULL; (at = transcript_at(output, place, at));)
        count++;
    return count;
}

size_t transcript_count(const transcript *output, uint64_t value)
{
    size_t count = 0;
    for (const token *at = NULL; (at = transcript_with(output, value, at));)
        count++;
    return count;
}

const token *token_beside(const transcript *output, const token *from, int distance)
{
    ptrdiff_t index = from - output->tokens + distance;
    return index >= 0 && (size_t)index < output->count && output->tokens[index].line == from->line
               ? &output->tokens[index]
               : NULL;
}

size_t token_count_cells(const transcript *output, const token *at)
{
    const char *start = at->text;
    char divider;
    while (start > output->text && start[-1] != '\n')
        start--;
    return count_dividers(start, output->text + output->size, &divider);
}

void token_quote(const transcript *output, const token *at, char *text, size_t size)
{
    const token *first = at, *last = at, *next;
    while ((next = token_beside(output, first, -1)) &&
           (at->text - next->text <= QUOTED_BEFORE || next == at->label))
        first = next;
    while ((next = token_beside(output, last, 1)) &&
           next->text + next->size - at->text <= (ptrdiff_t)at->size + QUOTED_AFTER)
        last = next;
    size_t length = 0;
    const char *start = first->text - (first->text > output->text && first->text[-1] == '-');
    const char *stop = last->text + last->size;
    stop += stop < output->text + output->size && *stop && strchr("\"')]", *stop);
    for (const char *c = start; c < stop && length + 1 < size; c++)
        if (*c && (*c != ' ' || c[1] != ' '))
            text[length++] = *c;
    text[length] = '\0';
}
