#include "judge/command/record.h"

#include <math.h>
#include <string.h>
#include <time.h>

#include "base/memory.h"
#include "judge/command/notation.h"

enum { LONGEST_KEPT = 1 << 19, MOST_KEPT = 1 << 28, DAY = 86400 };

typedef struct {
    char *text; /* NULL unless it is kept */
    size_t size;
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
void output_record_learn_noise(output_record *kept, const application_probes *probes)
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
