/* The search for a condition. Its score is that of Ochiai, squared: the failures that it explains,
 * times their share of the cases that meet it. */
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "diagnosis/spectrum_state.h"

/* What a further term costs, and a threshold beside another term, which can be fitted to anything.
 */
static const double TERM_FACTOR = 0.55, SIZE_FACTOR = 0.75;

/* For each failure. A feature with more explains too little to name a bug. */
enum { MOST_PASSES = 4 };

typedef struct {
    term own;
    uint64_t *set; /* a bit for each sample that has it */
    size_t failed;
    double weight;
    bool stands_alone; /* it is never one of several terms */
} candidate;

typedef struct {
    const spectrum *cases;
    size_t words;
    uint64_t *open, *passed;
    const sample *seed;
    candidate *candidates;
    size_t count, capacity;
    const candidate *best[MOST_TERMS];
    size_t best_count;
    double best_score;
} search;

static bool has(const uint64_t *set, size_t index)
{
    return !set || set[index / 64] >> index % 64 & 1;
}

static double ochiai(size_t failed, size_t passed)
{
    double share = failed ? (double)failed / (double)(failed + passed) : 0;
    return (double)failed * share * sqrt(share);
}

static int compare_sizes(const void *left, const void *right)
{
    const occurrence *a = left, *b = right;
    return (a->size < b->size) - (a->size > b->size);
}

/* Sets the size, no greater than it is, from which on the feature scores best among some samples.
 */
static void fit_threshold(const search *job, term *own, const uint64_t *among)
{
    const column *all = &job->cases->columns[own->id];
    occurrence *sorted = xcalloc(all->count + 1, sizeof *sorted);
    size_t count = 0, failed = 0, passed = 0;
    bool varies = false;
    for (const occurrence *at = all->occurrences; at < all->occurrences + all->count; at++) {
        if (has(among, at->sample) && (has(job->open, at->sample) || has(job->passed, at->sample)))
            sorted[count++] = *at;
        varies |= at->size != own->example.size;
    }
    if (varies)
        qsort(sorted, count, sizeof *sorted, compare_sizes);
    int64_t most = own->example.size;
    double best = 0;
    for (size_t i = 0; varies && i < count; i++) {
        ++*(has(job->open, sorted[i].sample) ? &failed : &passed);
        if ((i + 1 == count || sorted[i + 1].size != sorted[i].size) && sorted[i].size <= most &&
            ochiai(failed, passed) > best) {
            best = ochiai(failed, passed);
            own->example.size = sorted[i].size;
        }
    }
    own->has_smaller = false;
    for (size_t i = count; varies && i-- > 0 && sorted[i].size < own->example.size;) {
        own->smaller = has(job->passed, sorted[i].sample) ? sorted[i].size : own->smaller;
        own->has_smaller |= has(job->passed, sorted[i].sample);
    }
    free(sorted);
}

static uint64_t *set_of(const search *job, const term *own)
{
    const column *all = &job->cases->columns[own->id];
    uint64_t *set = xcalloc(job->words, sizeof *set);
    for (const occurrence *at = all->occurrences; at < all->occurrences + all->count; at++)
        set[at->sample / 64] |= (uint64_t)(at->size >= own->example.size) << at->sample % 64;
    return set;
}

static size_t count_within(const search *job, const uint64_t *among, const candidate *const *terms,
                           size_t count)
{
    size_t total = 0;
    for (size_t i = 0; i < job->words; i++) {
        uint64_t word = among[i];
        for (size_t k = 0; word && k < count; k++)
            word &= terms[k]->set[i];
        total += word ? (size_t)__builtin_popcountll(word) : 0;
    }
    return total;
}

static bool needs_threshold(feature_kind kind)
{
    return (kind >= FEATURE_FIELD_LOW && kind <= FEATURE_LENGTH_COMP) ||
           kind == FEATURE_SELECTOR_BYTES || kind == FEATURE_MULTIBYTE || kind == FEATURE_REPEATS;
}

/* Whether a title could only quote a case. */
static bool is_nameless(const feature *found)
{
    return found->kind == FEATURE_SCENARIO ||
           (found->kind == FEATURE_RULE && !((const requirement *)found->of)->input);
}

static bool stands_alone(const term *own)
{
    feature_kind kind = own->example.kind;
    if (kind == FEATURE_NUMBER && !own->has_smaller)
        return tpeg_type_of(own->example.node)->display == TPEG_SHOW_NUMBER;
    return kind == FEATURE_RULE || kind == FEATURE_SCENARIO || kind == FEATURE_TESTED_CLASS ||
           kind == FEATURE_CRC || kind == FEATURE_PLAIN_FRAME;
}

/* Few buffers are smaller. A length below this only stands in for what makes it so long. */
static int64_t least_threshold(const search *job, const feature *found)
{
    feature_kind kind = found->kind;
    if (kind == FEATURE_FRAME_BYTES || kind == FEATURE_COMPONENT_FRAME_BYTES)
        return 200;
    if (kind >= FEATURE_FIXED_LENGTH && kind <= FEATURE_LENGTH_COMP)
        return 64;
    bool is_text = (kind >= FEATURE_TEXT_IN_UTF8 && kind <= FEATURE_LONG_STRING) ||
                   (kind == FEATURE_FIELD_SIZE && tpeg_type_of(found->node)->kind == TPEG_STRING);
    return is_text && job->seed->seen.kind != SYMPTOM_CUT ? 31 : INT64_MIN;
}

/* The weight only decides between features that explain about as much. */
static void add_candidate(search *job, term own, bool is_set_aside)
{
    if (own.has_smaller && own.example.size < least_threshold(job, &own.example))
        return;
    candidate next = {
        .own = own, .set = set_of(job, &own), .stands_alone = is_set_aside || stands_alone(&own)};
    next.failed = count_within(job, job->open, (const candidate *[]){&next}, 1);
    /* A data type is blamed only for more failures than one of its fields has. */
    bool is_of_type = own.example.kind >= FEATURE_BITSWITCH && own.example.kind <= FEATURE_SID &&
                      own.example.kind != FEATURE_SELECTOR_BYTES;
    next.weight = 1 - 0.03 * is_of_type + 0.04 * (int)own.closeness +
                  0.0005 * (int)own.example.kind -
                  0.2 * (needs_threshold(own.example.kind) && !own.has_smaller) -
                  0.01 * own.has_smaller - 0.3 * is_nameless(&own.example) -
                  0.005 * (feature_is_form(own.example.kind) && own.example.of);
    job->candidates = xgrow(job->candidates, job->count, &job->capacity, sizeof next);
    job->candidates[job->count++] = next;
}

static void consider(search *job, const candidate *const *terms, size_t count)
{
    double weight = 0, cost = 1;
    /* What a simpler case has too, and passes with, explains nothing. */
    bool is_old = job->seed->control;
    for (size_t i = 0; i < count; i++) {
        is_old = is_old && has(terms[i]->set, (size_t)(job->seed->control - job->cases->samples));
        weight += terms[i]->weight / (double)count;
        cost *= (i ? TERM_FACTOR : 1) * (count > 1 && terms[i]->own.has_smaller ? SIZE_FACTOR : 1);
        if (count > 1 && terms[i]->stands_alone)
            return;
    }
    for (size_t i = 0; i < count; i++)
        if (is_old || (double)terms[i]->failed * weight * cost <= job->best_score)
            return;
    size_t failed = count_within(job, job->open, terms, count);
    if ((double)failed * weight * cost <= job->best_score)
        return;
    size_t passed = count_within(job, job->passed, terms, count);
    double score = ochiai(failed, passed) * weight * cost;
    feature_kind kind = terms[0]->own.example.kind;
    if (score > job->best_score &&
        (passed <= (count > 1 ? failed / 2 : MOST_PASSES * failed) || kind == FEATURE_RULE ||
         kind == FEATURE_SCENARIO || kind == FEATURE_TESTED_CLASS)) {
        job->best_score = score;
        job->best_count = count;
        memmove((void *)job->best, (const void *)terms, count * sizeof *terms);
    }
}

static void find_best(search *job)
{
    const candidate *first = job->candidates, *end = first + job->count;
    for (const candidate *a = first; a < end; a++)
        consider(job, &a, 1);
    for (const candidate *a = first; a < end; a++)
        for (const candidate *b = a + 1; b < end; b++)
            if (a->own.id != b->own.id)
                consider(job, (const candidate *[]){a, b}, 2);
    const candidate *pair[] = {job->best[0], job->best[1]};
    for (const candidate *c = job->best_count == 2 ? first : end; c < end; c++)
        if (c->own.id != pair[0]->own.id && c->own.id != pair[1]->own.id)
            consider(job, (const candidate *[]){pair[0], pair[1], c}, 3);
}

static int compare_terms(const void *left, const void *right)
{
    const term *a = left, *b = right;
    return (int)b->example.kind - (int)a->example.kind;
}

static const requirement *sole_rule(const search *job)
{
    const requirement *rule = NULL;
    for (size_t i = 0; i < job->cases->count; i++) {
        bool meets = has(job->open, i) && job->best_count;
        for (size_t k = 0; meets && k < job->best_count; k++)
            meets = has(job->best[k]->set, i);
        if (meets && rule && rule != job->cases->samples[i].test->requirement)
            return NULL;
        rule = meets ? job->cases->samples[i].test->requirement : rule;
    }
    return rule && !strstr(rule->id, ".layout.") ? rule : NULL;
}

static condition conclude(search *job)
{
    condition found = {.count = job->best_count, .score = job->best_score};
    uint64_t *others = xcalloc(job->words, sizeof *others);
    for (size_t i = 0; i < found.count; i++) {
        candidate *own = &job->candidates[job->best[i] - job->candidates];
        memset(others, 0xFF, job->words * sizeof *others);
        for (size_t k = 0; k < found.count; k++)
            for (size_t word = 0; k != i && word < job->words; word++)
                others[word] &= job->best[k]->set[word];
        fit_threshold(job, &own->own, others);
        free(own->set);
        own->set = set_of(job, &own->own);
        found.terms[i] = own->own;
    }
    free(others);
    found.failed = found.count ? count_within(job, job->open, job->best, found.count) : 1;
    found.passed = count_within(job, job->passed, job->best, found.count);
    found.sole_rule = sole_rule(job);
    qsort(found.terms, found.count, sizeof *found.terms, compare_terms);
    return found;
}

static bool is_blind(const sample *seed)
{
    return !seed->test->control && seed->test->application && !seed->seen.node;
}

/* Whether a stream passes without the feature, or a value fails that has nothing else. */
static bool has_witness(const search *job, const candidate *own)
{
    feature_kind kind = own->own.example.kind;
    for (size_t i = 0; i < job->cases->count; i++) {
        const test_case *test = job->cases->samples[i].test;
        bool is_stream = test->op == OP_DECODE_STREAM || test->op == OP_ENCODE_STREAM;
        if (has(own->set, i) ? has(job->open, i) && test->expectation->primitive
                             : has(job->passed, i) && is_stream && !is_damaged(test))
            return true;
    }
    return kind <= FEATURE_APPLICATION || kind == FEATURE_RULE;
}

/* What a failing case merely happens to have. */
static bool is_bystander(const sample *seed, const own_feature *own)
{
    feature_kind kind = own->found.kind;
    /* Where even the plainest stream is lost, all its fields are suspects alike. */
    if (is_blind(seed) && (own->found.node || kind == FEATURE_FRAME_BYTES))
        return kind != FEATURE_BITSWITCH && kind != FEATURE_MULTIBYTE;
    return (kind == FEATURE_TEXT_BYTES || kind == FEATURE_LONG_STRING) &&
           own->closeness != RELEVANCE_EXACT && !is_under_test(seed, &own->found);
}

condition spectrum_explain(spectrum *cases, size_t seed, const bool *open)
{
    search job = {.cases = cases, .seed = &cases->samples[seed], .words = cases->count / 64 + 1};
    job.open = xcalloc(job.words, sizeof *job.open);
    job.passed = xcalloc(job.words, sizeof *job.passed);
    for (size_t i = 0; i < cases->count; i++) {
        bool is_alike =
            is_encoding(cases->samples[i].test->op) == is_encoding(cases->samples[seed].test->op);
        job.open[i / 64] |= (uint64_t)open[i] << i % 64;
        job.passed[i / 64] |= (uint64_t)(is_alike && cases->samples[i].has_passed) << i % 64;
    }
    const sample_row *row = &cases->rows[seed];
    for (const own_feature *each = row->features; each < row->features + row->count; each++) {
        term fitted = {.example = each->found, .closeness = each->closeness, .id = each->id};
        if (is_bystander(&cases->samples[seed], each))
            continue;
        fit_threshold(&job, &fitted, NULL);
        add_candidate(&job, fitted, each->is_set_aside);
        /* Beside another term, a threshold that is too high by itself may be the right one. */
        if (fitted.example.size < each->found.size)
            add_candidate(&job, (term){each->found, each->closeness, true, 0, each->id},
                          each->is_set_aside);
    }
    for (size_t i = 0; is_blind(&cases->samples[seed]) && i < job.count; i++)
        if (!has_witness(&job, &job.candidates[i]))
            job.candidates[i].failed = 0;
    find_best(&job);
    condition found = conclude(&job);
    for (size_t i = 0; i < job.count; i++)
        free(job.candidates[i].set);
    free(job.candidates);
    free(job.open);
    free(job.passed);
    return found;
}
