#include "judge/command/record.h"

#include <math.h>
#include <string.h>
#include <time.h>

#include "base/memory.h"
#include "judge/command/notation.h"

enum { LONGEST_KEPT = 1 << 19, MOST_KEPT = 1 << 28, DAY = 86400, DATE_TOKENS = 8 };

typedef struct {
    char *text; /* NULL unless it is kept */
    size_t size;
    bool broke_down;
} kept_output;

struct output_record {
    kept_output *outputs;
    size_t count, total_size;
    uint64_t *noise; /* places */
    size_t noise_count, noise_capacity;
    bool knows_noise;
};

output_record *output_record_new(const suite *all)
{
    output_record *kept = xcalloc(1, sizeof *kept);
    kept->count = suite_count(all);
    kept->outputs = xcalloc(kept->count, sizeof *kept->outputs);
    return kept;
}

void output_record_free(output_record *kept)
{
    for (size_t i = 0; i < kept->count; i++)
        free(kept->outputs[i].text);
    free(kept->outputs);
    free(kept->noise);
    free(kept);
}

void output_record_add(output_record *kept, const test_case *test, const subject_result *result)
{
    kept_output *entry = &kept->outputs[test->index];
    size_t size = result->output.size;
    entry->broke_down = result->fault != NULL;
    if (entry->text || result->fault || size > LONGEST_KEPT || kept->total_size > MOST_KEPT)
        return;
    entry->text = xmemdup(buffer_text(&result->output), size);
    entry->size = size;
    kept->total_size += size;
}

bool output_record_read(const output_record *kept, const test_case *test, transcript *out)
{
    const kept_output *entry = test ? &kept->outputs[test->index] : NULL;
    bool is_kept = entry && entry->text;
    *out = is_kept ? transcript_read(entry->text, entry->size, test->bytes, test->size)
                   : (transcript){0};
    return is_kept;
}

bool output_record_is_noise(const output_record *kept, const token *at)
{
    for (size_t i = 0; at->kind == TOKEN_NUMBER && i < kept->noise_count; i++)
        if (kept->noise[i] == at->place)
            return true;
    return at->is_dump;
}

bool output_record_knows_noise(const output_record *kept)
{
    return kept->knows_noise;
}

static void add_noise(output_record *kept, const token *at)
{
    if (at->kind != TOKEN_NUMBER || output_record_is_noise(kept, at))
        return;
    kept->noise = xgrow(kept->noise, kept->noise_count, &kept->noise_capacity, sizeof *kept->noise);
    kept->noise[kept->noise_count++] = at->place;
}

/* A clock may stand still while the probes run. */
static void learn_clocks(output_record *kept, const transcript *output)
{
    double now = (double)time(NULL);
    for (const token *at = output->tokens; at < output->tokens + output->count; at++) {
        for (notation way = 0; way < NOTATION_COUNT; way++) {
            reading number;
            if (!notation_read(output, at, way, &number) || fabs(number.value - now) > 2 * DAY)
                continue;
            for (const token *part = at; part && part->text < number.end;
                 part = token_beside(output, part, 1))
                add_noise(kept, part);
        }
    }
}

/* Outputs of different shapes would make noise of whatever has moved. */
static void learn_noise(output_record *kept, const application_probes *probes)
{
    transcript twins[CONTRAST_TWINS];
    for (size_t i = 0; i < CONTRAST_TWINS; i++) {
        if (!output_record_read(kept, probes->twins[i], &twins[i]))
            continue;
        learn_clocks(kept, &twins[i]);
        for (size_t k = 0; k < i; k++) {
            bool is_alike = twins[k].count == twins[i].count;
            kept->knows_noise |= is_alike;
            for (size_t n = 0; n < twins[i].count; n++) {
                const token *at = &twins[i].tokens[n];
                if ((is_alike || at->is_named) && transcript_at(&twins[k], at->place, NULL) &&
                    !transcript_count_at(&twins[k], at->place, at->value))
                    add_noise(kept, at);
            }
        }
    }
    for (size_t i = 0; i < CONTRAST_TWINS; i++)
        transcript_free(&twins[i]);
}

typedef struct {
    bool is_known;
    size_t responding, in_hidden[2];
} response_count;

static response_count count_response(const output_record *kept, const test_case *base,
                                     const test_case *changed, const test_case *const hidden[2])
{
    transcript outputs[4];
    bool has_base = output_record_read(kept, base, &outputs[0]);
    response_count tally = {output_record_read(kept, changed, &outputs[1]) && has_base, 0, {0}};
    bool has_hidden[2] = {output_record_read(kept, hidden[0], &outputs[2]),
                          output_record_read(kept, hidden[1], &outputs[3])};
    for (size_t n = 0; tally.is_known && n < outputs[0].count; n++) {
        const token *at = &outputs[0].tokens[n];
        size_t usual = transcript_count(&outputs[1], at->value);
        if (output_record_is_noise(kept, at) || transcript_count(&outputs[0], at->value) <= usual)
            continue;
        tally.responding++;
        for (size_t i = 0; i < 2; i++)
            tally.in_hidden[i] += has_hidden[i]
                                      ? transcript_count(&outputs[2 + i], at->value) > usual
                                      : has_hidden[!i];
    }
    for (size_t i = 0; i < 4; i++)
        transcript_free(&outputs[i]);
    return tally;
}

reading_kind output_record_probe(output_record *kept, const application_probes *probes)
{
    learn_noise(kept, probes);
    response_count plain = count_response(kept, probes->plain, probes->plain_changed,
                                          (const test_case *[]){probes->unsynced, probes->unknown});
    /* The unknown id changes the CRCs too, so not all of a dump is the same then. */
    if (plain.responding > 0)
        return plain.in_hidden[0] == plain.responding && 2 * plain.in_hidden[1] >= plain.responding
                   ? READS_BYTES
                   : READS_CONTENT;
    response_count rich =
        count_response(kept, probes->rich, probes->rich_changed, (const test_case *[]){NULL, NULL});
    transcript output;
    bool has_dump = false;
    output_record_read(kept, probes->plain, &output);
    for (size_t n = 0; n < output.count; n++)
        has_dump |= output.tokens[n].is_dump;
    transcript_free(&output);
    if (!plain.is_known || (probes->rich && kept->outputs[probes->rich->index].broke_down))
        return READS_CONTENT;
    return rich.responding == 0 ? has_dump ? READS_BYTES : READS_NOTHING : READS_CONTENT;
}
