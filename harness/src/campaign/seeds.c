#include "campaign/seeds.h"

#include <string.h>

#include "base/memory.h"
#include "cases/feed.h"
#include "cases/stream_case.h"

enum {
    LARGEST_CASE = 1024,
    USUAL_GROWTH = 2048,
    RARE_GROWTH = 65536,
    MOST_ROUNDS = 6,
    RETRIES = 12
};

static void add_cases_of(stream_list *list, const suite *all, const tpeg_model *application)
{
    for (size_t i = 0; i < suite_count(all); i++) {
        const test_case *test = suite_at(all, i);
        tpeg_reader stream = case_content_of(all, test).stream;
        if (test->op == OP_DECODE_STREAM && test->application == application &&
            !case_not_carried(test) && tpeg_left(&stream) <= LARGEST_CASE &&
            test->requirement->level != LEVEL_ROBUSTNESS)
            streams_offer(list, NULL, stream.at, tpeg_left(&stream));
    }
}

void seeds_add_cases(seed_set *seeds, const fuzz_subject *subject)
{
    const suite *all = subject->session.all;
    const tpeg_registry *registry = suite_registry(all);
    size_t count = tpeg_registry_count(registry);
    seeds->all = all;
    seeds->by_application = xcalloc(count, sizeof *seeds->by_application);
    for (int any = 0; any < 2 && seeds->models == 0; any++) {
        for (size_t i = 0; i < count; i++) {
            const tpeg_model *model = tpeg_registry_at(registry, i);
            if (!any && !target_decodes(subject, model))
                continue;
            add_cases_of(&seeds->by_application[seeds->models], all, model);
            seeds->models += seeds->by_application[seeds->models].count > 0;
        }
    }
}

void seeds_free(seed_set *seeds)
{
    streams_free(&seeds->captured);
    for (size_t i = 0; i < seeds->models; i++)
        streams_free(&seeds->by_application[i]);
    free(seeds->by_application);
}

/* Half of them are captured, if any are. */
static const buffer *pick_seed(const seed_set *seeds, tpeg_random *random)
{
    const stream_list *list = &seeds->by_application[tpeg_random_below(random, seeds->models)];
    if (seeds->captured.count > 0 && tpeg_random_below(random, 2))
        list = &seeds->captured;
    return &list->items[tpeg_random_below(random, list->count)];
}

static bool is_comparable(const suite *all, const uint8_t *bytes, size_t size)
{
    stream_case *made = stream_case_new(all, bytes, size);
    bool comparable = stream_case_get(made)->requirement->level != LEVEL_ROBUSTNESS;
    stream_case_free(made);
    return comparable;
}

/* A feed may send only a part of a stream, and a change to the rest would be a run in vain. */
static bool reaches_subject(const suite *all, const buffer *stream, const tpeg_mutant *mutant)
{
    buffer before = {0}, after = {0};
    bool reaches = feed_stream(all, stream, &before) == stream;
    if (!reaches) {
        feed_stream(all, &(buffer){.data = (char *)mutant->bytes, .size = mutant->size}, &after);
        reaches = after.size > 0 &&
                  (after.size != before.size || memcmp(after.data, before.data, after.size) != 0);
    }
    buffer_free(&before);
    buffer_free(&after);
    return reaches;
}

/* If it is to be gentle, only a mutant whose outcome the standards fix will do. */
static void mutate_once(tpeg_mutator *mutator, tpeg_mutation request, const suite *all, bool gentle,
                        tpeg_random *random, buffer *stream)
{
    tpeg_mutant mutant;
    request.bytes = (const uint8_t *)stream->data;
    request.size = stream->size;
    for (int i = 0; i < RETRIES; i++) {
        request.seed = tpeg_random_next(random);
        if (tpeg_mutate(mutator, &request, &mutant) && reaches_subject(all, stream, &mutant) &&
            (!gentle || is_comparable(all, mutant.bytes, mutant.size))) {
            buffer_truncate(stream, 0);
            buffer_add(stream, mutant.bytes, mutant.size);
            return;
        }
        request.donor = NULL;
    }
}

void seeds_make_input(const seed_set *seeds, tpeg_mutator *mutator, uint64_t seed, uint64_t number,
                      buffer *out)
{
    tpeg_random random = {seed};
    random.state = tpeg_random_next(&random) + number;
    random.state = tpeg_random_next(&random);
    const buffer *start = pick_seed(seeds, &random), *donor = pick_seed(seeds, &random);
    size_t growth = tpeg_random_below(&random, 16) ? USUAL_GROWTH : RARE_GROWTH;
    buffer_truncate(out, 0);
    buffer_add(out, buffer_text(start), start->size);
    /* Few mutants stay comparable by chance, so a share of them is held to it. */
    bool gentle = tpeg_random_below(&random, 2) &&
                  is_comparable(seeds->all, (const uint8_t *)start->data, start->size);
    uint64_t rounds = 1 + tpeg_random_below(&random, 1 + tpeg_random_below(&random, MOST_ROUNDS));
    for (; rounds > 0; rounds--) {
        /* Damage comes last, as a later change could not get at what lies within it. */
        tpeg_mutation request = {
            .max_size = start->size + growth,
            .strategy = gentle || rounds > 1 ? TPEG_MUTATE_TREE : TPEG_MUTATE_ANY,
            .donor = tpeg_random_below(&random, 6) ? NULL : (const uint8_t *)donor->data,
            .donor_size = donor->size};
        mutate_once(mutator, request, seeds->all, gentle, &random, out);
    }
    /* 18234-2 7.3.5: a decoder may wait for padding before it trusts the last frame. */
    if (tpeg_random_below(&random, 8))
        buffer_add(out, "\0\0", 2);
}
