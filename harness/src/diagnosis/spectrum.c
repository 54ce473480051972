/* Which sample has which feature. Only the features of failing samples are kept. */
#include <string.h>

#include "base/memory.h"
#include "diagnosis/spectrum_state.h"

enum { FIRST_SLOTS = 1024 };

typedef struct {
    spectrum *cases;
    size_t index;
} reading;

static bool is_same_feature(const feature *a, const feature *b)
{
    return a->kind == b->kind && a->of == b->of && a->detail == b->detail;
}

static size_t *find_slot(const spectrum *cases, const feature *key)
{
    uint64_t hash =
        ((uintptr_t)key->of + key->detail * 31 + key->kind) * UINT64_C(0x9E3779B97F4A7C15);
    for (size_t at = (size_t)(hash >> 40);; at++) {
        size_t *slot = &cases->slots[at & (cases->slot_count - 1)];
        const feature *held = *slot ? &cases->columns[*slot - 1].key : NULL;
        if (!held || is_same_feature(held, key))
            return slot;
    }
}

static size_t intern(spectrum *cases, const feature *key)
{
    if (2 * cases->column_count >= cases->slot_count) {
        free(cases->slots);
        cases->slots = xcalloc(cases->slot_count *= 2, sizeof *cases->slots);
        for (size_t i = 0; i < cases->column_count; i++)
            *find_slot(cases, &cases->columns[i].key) = i + 1;
    }
    size_t *slot = find_slot(cases, key);
    if (!*slot) {
        cases->columns = xgrow(cases->columns, cases->column_count, &cases->column_capacity,
                               sizeof *cases->columns);
        cases->columns[cases->column_count] = (column){.key = *key};
        *slot = ++cases->column_count;
    }
    return *slot - 1;
}

static own_feature *find_own(const sample_row *row, size_t id)
{
    for (size_t i = 0; i < row->count; i++)
        if (row->features[i].id == id)
            return &row->features[i];
    return NULL;
}

/* A sample was not judged on what a simpler case is known to get wrong. */
static bool is_set_aside(const spectrum *cases, size_t index, size_t id, int64_t size)
{
    for (const sample *flawed = cases->samples[index].flawed; flawed; flawed = flawed->flawed) {
        const own_feature *known = find_own(&cases->rows[flawed - cases->samples], id);
        if (known && known->closeness >= RELEVANCE_RECORD &&
            (known->closeness == RELEVANCE_EXACT || known->found.kind == FEATURE_CLASS) &&
            (size <= known->found.size || known->found.kind == FEATURE_NUMBER))
            return true;
    }
    return false;
}

/* Among all the values of a message, one is always greater than in any case that passed. So only
 * that counts which the case is about. */
static bool is_idle_value(const test_case *test, const feature *found)
{
    feature_kind kind = found->kind;
    const tpeg_node *focus = test->expectation->focus;
    bool is_value = kind == FEATURE_FIELD_LOW || kind == FEATURE_NUMBER || kind == FEATURE_CODE ||
                    (kind == FEATURE_FIELD_SIZE && !found->node->field->repeats);
    return is_value && test->op != OP_RECEIVE && !(focus && found->node->field == focus->field);
}

static void take_failing(void *context, const feature *found)
{
    const reading *at = context;
    sample_row *row = &at->cases->rows[at->index];
    relevance closeness = symptom_relevance(&at->cases->samples[at->index].seen, found);
    row->breadth++;
    if (closeness == RELEVANCE_NONE ||
        (closeness != RELEVANCE_EXACT && is_idle_value(at->cases->samples[at->index].test, found)))
        return;
    size_t id = intern(at->cases, found);
    const sample *own_case = &at->cases->samples[at->index];
    bool is_suspect = own_case->seen.node ? closeness == RELEVANCE_EXACT ||
                                                (closeness == RELEVANCE_RECORD &&
                                                 node_within(own_case->seen.node, found->node))
                                          : is_under_test(own_case, found);
    own_feature next = {id, *found, closeness, is_set_aside(at->cases, at->index, id, found->size)};
    if (!is_suspect && next.is_set_aside)
        return;
    own_feature *own = find_own(row, id);
    if (!own) {
        row->features = xgrow(row->features, row->count, &row->capacity, sizeof *row->features);
        row->features[row->count++] = next;
    } else if (closeness == RELEVANCE_EXACT ||
               (own->closeness != RELEVANCE_EXACT &&
                (found->size > own->found.size ||
                 (found->size == own->found.size && closeness > own->closeness)))) {
        *own = next;
    }
}

static void add_occurrence(column *feature_column, size_t index, int64_t size)
{
    occurrence *last =
        feature_column->count ? &feature_column->occurrences[feature_column->count - 1] : NULL;
    if (last && last->sample == index) {
        last->size = size > last->size ? size : last->size;
        return;
    }
    feature_column->occurrences = xgrow(feature_column->occurrences, feature_column->count,
                                        &feature_column->capacity, sizeof *last);
    feature_column->occurrences[feature_column->count++] = (occurrence){(uint32_t)index, size};
}

static void take_passing(void *context, const feature *found)
{
    const reading *at = context;
    size_t slot = *find_slot(at->cases, found);
    at->cases->rows[at->index].breadth++;
    if (slot && !is_set_aside(at->cases, at->index, slot - 1, found->size))
        add_occurrence(&at->cases->columns[slot - 1], at->index, found->size);
}

static void read_failing(const suite *all, spectrum *cases, size_t index)
{
    const sample *own = &cases->samples[index];
    reading at = {cases, index};
    features_of(all, own->test, take_failing, &at);
    if (own->seen.broken)
        take_failing(&at, &(feature){.kind = FEATURE_RULE, .of = own->seen.broken, .size = 1});
}

spectrum *spectrum_new(const suite *all, const sample *samples, size_t count)
{
    spectrum *cases = xcalloc(1, sizeof *cases);
    *cases = (spectrum){.samples = samples,
                        .rows = xcalloc(count + 1, sizeof *cases->rows),
                        .count = count,
                        .slots = xcalloc(FIRST_SLOTS, sizeof *cases->slots),
                        .slot_count = FIRST_SLOTS};
    for (size_t i = 0; i < count; i++)
        if (!samples[i].has_passed)
            read_failing(all, cases, i);
    for (size_t i = 0; i < count; i++) {
        const sample_row *row = &cases->rows[i];
        if (samples[i].has_passed)
            features_of(all, samples[i].test, take_passing, &(reading){cases, i});
        for (size_t k = 0; k < row->count; k++)
            add_occurrence(&cases->columns[row->features[k].id], i, row->features[k].found.size);
    }
    return cases;
}

void spectrum_free(spectrum *cases)
{
    for (size_t i = 0; i < cases->count; i++)
        free(cases->rows[i].features);
    for (size_t i = 0; i < cases->column_count; i++)
        free(cases->columns[i].occurrences);
    free(cases->rows);
    free(cases->columns);
    free(cases->slots);
    free(cases);
}

void spectrum_match(const spectrum *cases, const condition *wanted, bool *meets)
{
    uint8_t *counts = xcalloc(cases->count + 1, 1);
    for (const term *each = wanted->terms; each < wanted->terms + wanted->count; each++) {
        const column *own = &cases->columns[each->id];
        for (size_t i = 0; i < own->count; i++)
            if (own->occurrences[i].size >= each->example.size)
                counts[own->occurrences[i].sample]++;
    }
    for (size_t i = 0; i < cases->count; i++)
        meets[i] = wanted->count > 0 && counts[i] == wanted->count;
    free(counts);
}

typedef struct {
    const condition *wanted;
    unsigned met; /* a bit for each term */
} term_search;

static void take_term(void *context, const feature *found)
{
    term_search *search = context;
    for (size_t i = 0; i < search->wanted->count; i++) {
        const feature *wanted = &search->wanted->terms[i].example;
        if (is_same_feature(wanted, found) && found->size >= wanted->size)
            search->met |= 1U << i;
    }
}

bool condition_holds(const suite *all, const condition *wanted, const test_case *test)
{
    term_search search = {wanted, 0};
    features_of(all, test, take_term, &search);
    return search.met && search.met == (1U << wanted->count) - 1;
}

void spectrum_restate(const spectrum *cases, size_t index, condition *cause)
{
    for (term *each = cause->terms; each < cause->terms + cause->count; each++) {
        const own_feature *own = find_own(&cases->rows[index], each->id);
        each->closeness = own->closeness;
        each->example.role = own->found.role;
        each->example.node = own->found.node;
    }
}

/* Alike are the same operation, the same features at the same sizes, and no others. */
const test_case *spectrum_nearest_pass(const spectrum *cases, size_t index, const condition *cause)
{
    enum { CONTROL = 8, THRESHOLD = 16, OPERATION = 1000 };
    const sample_row *row = &cases->rows[index];
    const test_case *own = cases->samples[index].test, *best = NULL;
    double *likeness = xcalloc(cases->count, sizeof *likeness), most = 0;
    bool *meets = xcalloc(cases->count, sizeof *meets);
    spectrum_match(cases, cause, meets);
    for (const own_feature *each = row->features; each < row->features + row->count; each++) {
        const column *shared = &cases->columns[each->id];
        bool is_cause = cause->count && each->id == cause->terms->id && cause->terms->has_smaller;
        for (const occurrence *at = shared->occurrences; at < shared->occurrences + shared->count;
             at++)
            likeness[at->sample] += 1 + (at->size == each->found.size) +
                                    (is_cause && at->size == cause->terms->smaller) * THRESHOLD;
    }
    for (size_t i = 0; i < cases->count; i++) {
        const test_case *other = cases->samples[i].test;
        size_t breadth = cases->rows[i].breadth;
        double score = likeness[i] +
                       (is_damaged(own) ? OPERATION : CONTROL) * (other == own->control) +
                       OPERATION * (other->op == own->op) -
                       (breadth > row->breadth ? (double)(breadth - row->breadth) / 2 : 0);
        if (cases->samples[i].has_passed && !meets[i] && (is_damaged(own) || !is_damaged(other)) &&
            (!best || score > most)) {
            best = other;
            most = score;
        }
    }
    free(likeness);
    free(meets);
    return best;
}
