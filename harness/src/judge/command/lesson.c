#include "judge/command/lesson.h"

#include <pthread.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "cases/expectation.h"
#include "cases/other_values.h"

/* A field that changes more than this has thrown the command off its track. */
enum { MOST_CHANGED = 200 };

struct lesson_book {
    const suite *all;
    output_record *kept;
    pthread_mutex_t lock; /* of the lessons */
    lesson **lessons;     /* by slot */
};

/* The outputs of one contrast. The first is the base's. */
typedef struct {
    transcript outputs[3];
    scale_samples samples;
    const contrast *pair;
    const output_record *kept;
} comparison;

lesson_book *lessons_new(const suite *all)
{
    lesson_book *book = xcalloc(1, sizeof *book);
    *book = (lesson_book){all, output_record_new(all), PTHREAD_MUTEX_INITIALIZER,
                          (lesson **)xcalloc(contrast_slot_count(all) + 1, sizeof *book->lessons)};
    return book;
}

void lessons_forget(lesson_book *book)
{
    for (size_t i = 0; i < contrast_slot_count(book->all); i++) {
        free(book->lessons[i]);
        book->lessons[i] = NULL;
    }
}

void lessons_free(lesson_book *book)
{
    if (!book)
        return;
    lessons_forget(book);
    free((void *)book->lessons);
    output_record_free(book->kept);
    free(book);
}

output_record *lessons_record(const lesson_book *book)
{
    return book->kept;
}

bool response_is_for(const response *change, const tpeg_node *node)
{
    return change->node && change->node->number == node->number &&
           tpeg_table_of(change->node) == tpeg_table_of(node);
}

bool response_touches(const response *change, uint64_t place)
{
    for (size_t i = 0; i < change->touched_count; i++)
        if (change->touched[i] == place)
            return true;
    return false;
}

static bool open_comparison(comparison *view, const output_record *kept, const contrast *pair)
{
    *view = (comparison){.pair = pair, .kept = kept};
    if (!pair->base || !output_record_read(kept, pair->base, &view->outputs[0]))
        return false;
    scale_samples *samples = &view->samples;
    *samples = (scale_samples){.outputs = {&view->outputs[0], &view->outputs[1], &view->outputs[2]},
                               .values = {value_meant(pair->node)},
                               .count = 1,
                               .type = tpeg_type_of(pair->node),
                               .is_packed = value_is_packed(pair->node),
                               .allows_guess = output_record_knows_noise(kept)};
    const test_case *variants[] = {pair->near, pair->far};
    for (size_t i = 0; i < 2; i++) {
        if (!output_record_read(kept, variants[i], &view->outputs[samples->count]))
            continue;
        samples->values[samples->count++] =
            samples->type->kind == TPEG_FLAG ? 0 : value_meant(variants[i]->expectation->focus);
    }
    return samples->count > 1;
}

static void close_comparison(comparison *view)
{
    for (size_t i = 0; i < 3; i++)
        transcript_free(&view->outputs[i]);
}

/* A token that has only moved, as its neighbour came or went, is not lost. */
static bool is_lost(const transcript *from, const transcript *to, const token *at)
{
    return transcript_count_at(from, at->place, at->value) >
               transcript_count_at(to, at->place, at->value) &&
           (at->is_named || transcript_count(from, at->value) > transcript_count(to, at->value));
}

static size_t count_losses(const comparison *view, const token *at)
{
    size_t count = 0;
    for (size_t i = 1; i < view->samples.count; i++)
        count += is_lost(&view->outputs[0], &view->outputs[i], at);
    return output_record_is_noise(view->kept, at) ? 0 : count;
}

static void touch(response *change, uint64_t place)
{
    if (change->touched_count < MOST_TOUCHED && !response_touches(change, place))
        change->touched[change->touched_count++] = place;
}

static void add_fact(response *change, const token *at)
{
    if (change->fact_count < MOST_FACTS)
        change->facts[change->fact_count++] = (printed_fact){at->place, at->value};
    change->responds = true;
}

/* Lengths, counts and selectors change too. So a number stands for the field only if it fits a
 * line, or is another one for each value. */
static bool tells_of_field(const comparison *view, const token *at, const scale *line)
{
    const tpeg_type *type = view->samples.type;
    if (at->kind != TOKEN_NUMBER)
        return at->kind != TOKEN_MARKER;
    if (line->rank != SCALE_NONE)
        return at->place == line->place;
    return view->samples.allows_guess && type->kind != TPEG_FLAG &&
           count_losses(view, at) == view->samples.count - 1;
}

static bool gains_word(const comparison *view)
{
    for (size_t i = 1; i < view->samples.count; i++)
        for (size_t n = 0; n < view->outputs[i].count; n++) {
            const token *at = &view->outputs[i].tokens[n];
            if (at->kind == TOKEN_WORD && !at->is_dump &&
                is_lost(&view->outputs[i], &view->outputs[0], at))
                return true;
        }
    return false;
}

/* Returns the first token that shows the value, or NULL. */
static const token *learn_response(const comparison *view, response *change, scale *line)
{
    const transcript *base = &view->outputs[0];
    const token *first = NULL, *changed[MOST_CHANGED];
    size_t count = 0;
    bool loses_marker = false;
    *change = (response){.is_tried = true, .node = view->pair->node};
    for (size_t n = 0; n < base->count && count < MOST_CHANGED; n++)
        if (count_losses(view, &base->tokens[n]))
            changed[count++] = &base->tokens[n];
    for (size_t i = 0; i < count; i++) {
        const token *found = scale_fit(&view->samples, changed[i], line);
        first = found ? found : first;
        loses_marker |= changed[i]->kind == TOKEN_MARKER;
        touch(change, changed[i]->place);
        for (size_t k = 0; k < i; k++)
            change->spreads |=
                changed[k]->place == changed[i]->place && changed[k]->value != changed[i]->value;
    }
    if (first) {
        touch(change, first->place);
        change->responds = true;
    }
    /* Words that go with the whole message, or with a complaint, are not the field's. */
    bool is_derailed = loses_marker || count == MOST_CHANGED;
    for (size_t i = 0; i < count && !is_derailed; i++) {
        bool is_word = changed[i]->kind != TOKEN_NUMBER;
        if (tells_of_field(view, changed[i], line) &&
            (!is_word || (line->rank == SCALE_NONE &&
                          count_losses(view, changed[i]) == view->samples.count - 1))) {
            add_fact(change, changed[i]);
            first = first ? first : changed[i];
        }
    }
    change->responds |= view->samples.type->kind == TPEG_FLAG && !is_derailed && gains_word(view);
    return first;
}

/* Whether the row has as many cells without the field, so that the field has a column. */
static bool has_column(const transcript *with, const token *first, const transcript *without)
{
    const token *head = first, *before;
    while ((before = token_beside(with, head, -1)))
        head = before;
    for (const token *at = NULL;
         first->is_in_cell && head != first && (at = transcript_with(without, head->value, at));)
        if (!token_beside(without, at, -1) &&
            token_count_cells(without, at) == token_count_cells(with, first))
            return true;
    return false;
}

static void copy_word(const token *word, char text[LONGEST_LABEL])
{
    if (word && word->kind == TOKEN_WORD)
        snprintf(text, LONGEST_LABEL, "%.*s", (int)word->size, word->text);
}

static void note_first(lesson *learnt, const comparison *view, const token *first)
{
    const transcript *with = &view->outputs[0];
    const test_case *base = view->pair->base;
    learnt->place = first->place;
    learnt->source = base;
    learnt->is_named = learnt->owns_place = first->is_named;
    token_quote(with, first, learnt->quote, sizeof learnt->quote);
    if (first->follows_label) {
        copy_word(first->label, learnt->label);
        copy_word(token_beside(with, first->label, -1), learnt->before_label);
    }
    /* Without a colon, a word is known as a label by coming and going with its field. */
    transcript without;
    if (base->expectation->focus != view->pair->node ||
        !output_record_read(view->kept, base->control, &without))
        return;
    if (!first->is_named && has_column(with, first, &without))
        learnt->cells = token_count_cells(with, first);
    learnt->owns_place |=
        learnt->cells || (first->follows_label && !transcript_count_place(&without, first->place) &&
                          !transcript_count(&without, first->label->value));
    transcript_free(&without);
}

static bool shows_as_alone(const lesson *learnt, const comparison *view)
{
    const transcript *base = &view->outputs[0];
    for (const token *at = NULL; (at = transcript_at(base, learnt->place, at));)
        if (learnt->lines->rank != SCALE_NONE &&
            scale_matches(learnt->lines, view->samples.values[0], base, at))
            return true;
    for (size_t i = 0; i < learnt->alone.fact_count; i++)
        if (transcript_count_at(base, learnt->alone.facts[i].place, learnt->alone.facts[i].value))
            return true;
    return false;
}

static lesson *learn(const output_record *kept, const field_slot *slot)
{
    lesson *learnt = xcalloc(1, sizeof *learnt);
    comparison view;
    const token *first;
    learnt->slot = slot;
    if (open_comparison(&view, kept, &slot->alone) &&
        (first = learn_response(&view, &learnt->alone, learnt->lines)))
        note_first(learnt, &view, first);
    close_comparison(&view);
    scale unused[SCALE_LINES] = {0};
    if (open_comparison(&view, kept, &slot->together)) {
        view.samples.allows_guess &= learnt->alone.responds;
        first = learn_response(&view, &learnt->together, unused);
        if (first && !learnt->source)
            note_first(learnt, &view, first);
        learnt->depends = learnt->alone.responds && !shows_as_alone(learnt, &view) &&
                          response_touches(&learnt->together, learnt->place);
    }
    close_comparison(&view);
    return learnt;
}

static void learn_record(lesson_book *book, const field_slot *record)
{
    for (const field_slot *next = record->first; next; next = next->next)
        book->lessons[next->index] = learn(book->kept, next);
    for (const field_slot *next = record->first; next; next = next->next) {
        lesson *own = book->lessons[next->index];
        for (const field_slot *other = record->first; other; other = other->next) {
            const lesson *rival = book->lessons[other->index];
            own->owns_place &= other == next || !rival->alone.responds || !own->alone.responds ||
                               rival->place != own->place;
        }
    }
}

const lesson *lesson_at(lesson_book *book, const field_slot *slot)
{
    if (!slot || !slot->record)
        return NULL;
    pthread_mutex_lock(&book->lock);
    if (!book->lessons[slot->index])
        learn_record(book, slot->record);
    const lesson *learnt = book->lessons[slot->index];
    pthread_mutex_unlock(&book->lock);
    return learnt;
}

const lesson *lesson_on(lesson_book *book, const tpeg_node *node)
{
    return contrast_is_value(node) ? lesson_at(book, contrast_slot(book->all, node)) : NULL;
}
