#include "judge/command/decoding.h"

#include "cases/expectation.h"
#include "judge/command/notation.h"

typedef struct {
    transcript usual, changed;
    bool is_known;
} output_pair;

static output_pair read_pair(const output_record *kept, probe_pair cases)
{
    output_pair pair;
    pair.is_known = output_record_read(kept, cases.usual, &pair.usual);
    pair.is_known &= output_record_read(kept, cases.changed, &pair.changed);
    return pair;
}

static void free_pair(output_pair *pair)
{
    transcript_free(&pair->usual);
    transcript_free(&pair->changed);
}

static bool responds(const output_pair *pair, const token *at)
{
    return transcript_count(&pair->usual, at->value) > transcript_count(&pair->changed, at->value);
}

/* The number of characters that respond. A dump counts in `all`, and noise in neither. */
static size_t measure(const output_record *kept, const output_pair *pair, size_t *all)
{
    size_t size = 0;
    *all = 0;
    for (size_t i = 0; pair->is_known && i < pair->usual.count; i++) {
        const token *at = &pair->usual.tokens[i];
        bool is_noise = output_record_is_noise(kept, at);
        if ((!is_noise || at->is_dump) && responds(pair, at)) {
            size += is_noise ? 0 : at->size;
            *all += at->size;
        }
    }
    return size;
}

/* A marker, or a number of the message that takes more than a byte. */
static bool is_content(const transcript *output, const token *at, const tpeg_node *message)
{
    reading number;
    if (at->is_dump || at->kind != TOKEN_NUMBER)
        return !at->is_dump && at->kind == TOKEN_MARKER;
    for (const tpeg_node *node = message; node; node = tpeg_walk(message, node))
        for (notation way = 0; way <= NOTATION_GROUPED && contrast_is_value(node); way++)
            if (node->number > UINT8_MAX && notation_read(output, at, way, &number) &&
                number.value == (double)node->number &&
                (way != NOTATION_HEX || tpeg_type_of(node)->kind == TPEG_MULTIBYTE))
                return true;
    return false;
}

/* A decoder that dumps every byte beside what it decodes still shows more for real content. */
static bool shows_more(const output_record *kept, const output_pair *plain,
                       const application_probes *probes, const test_case *hidden)
{
    transcript other;
    bool is_known = output_record_read(kept, hidden, &other), shows = false;
    for (size_t i = 0; is_known && !shows && i < plain->usual.count; i++) {
        const token *at = &plain->usual.tokens[i];
        shows = !transcript_count(&other, at->value) && responds(plain, at) &&
                is_content(&plain->usual, at, probes->shown[0].usual->expectation->focus);
    }
    transcript_free(&other);
    return shows;
}

/* For a feed that has no sync word to take away. */
static bool stays_when_unknown(const output_record *kept, const output_pair *plain,
                               const application_probes *probes)
{
    transcript other;
    size_t responding = 0, staying = 0;
    output_record_read(kept, probes->unknown, &other);
    for (size_t i = 0; i < plain->usual.count; i++) {
        const token *at = &plain->usual.tokens[i];
        if (output_record_is_noise(kept, at) || !responds(plain, at))
            continue;
        responding++;
        staying +=
            transcript_count(&other, at->value) >= transcript_count(&plain->usual, at->value);
    }
    transcript_free(&other);
    return 4 * staying >= 3 * responding;
}

static reading_kind judge_pair(const output_record *kept, const application_probes *probes,
                               size_t which)
{
    output_pair shown = read_pair(kept, probes->shown[which]),
                hidden = read_pair(kept, probes->hidden[which]);
    size_t all, all_hidden, decoded = measure(kept, &shown, &all);
    measure(kept, &hidden, &all_hidden);
    reading_kind kind = READS_CONTENT;
    if (shown.is_known && decoded == 0)
        kind = all > 0 ? READS_BYTES : READS_NOTHING;
    else if (shown.is_known &&
             (hidden.is_known ? 3 * all_hidden >= all
                              : which == 0 && stays_when_unknown(kept, &shown, probes)))
        kind = READS_BYTES;
    /* A decoder may also have failed to check the sync word. */
    if (which == 0 && kind == READS_BYTES &&
        (shows_more(kept, &shown, probes, probes->hidden[0].usual) ||
         shows_more(kept, &shown, probes, probes->unknown)))
        kind = READS_CONTENT;
    free_pair(&shown);
    free_pair(&hidden);
    return kind;
}

reading_kind decoding_judge(const output_record *kept, const application_probes *probes)
{
    reading_kind plain = judge_pair(kept, probes, 0);
    if (plain != READS_NOTHING)
        return plain;
    /* It may be silent on the plain message, and print other classes. */
    return judge_pair(kept, probes, 1);
}
