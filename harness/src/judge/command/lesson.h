/* The law of response: what its contrasts teach of how a command shows a field. */
#ifndef JUDGE_COMMAND_LESSON_H
#define JUDGE_COMMAND_LESSON_H

#include "judge/command/record.h"
#include "judge/command/scale.h"

enum { MOST_FACTS = 8, MOST_TOUCHED = 24, LONGEST_QUOTE = 72, LONGEST_LABEL = 40 };

typedef struct {
    uint64_t place, value;
} printed_fact;

/* The difference that one field makes in one context. */
typedef struct {
    bool is_tried, responds;
    const tpeg_node *node;          /* the value in the base, */
    printed_fact facts[MOST_FACTS]; /* and tokens that show it */
    size_t fact_count;
    uint64_t touched[MOST_TOUCHED]; /* the places at which anything changed */
    size_t touched_count;
    bool spreads; /* at one of them, several values did */
} response;

typedef struct {
    const field_slot *slot;
    response alone, together;
    scale lines[SCALE_LINES]; /* the best first */
    /* The first token that shows the value alone, or else with its neighbours. */
    uint64_t place;
    char label[LONGEST_LABEL], before_label[LONGEST_LABEL], quote[LONGEST_QUOTE];
    const test_case *source; /* from whose output that is */
    size_t cells; /* of its row, if it has a column; in a row of another length that may move */
    bool is_named;
    bool owns_place; /* its label is its own, so that nothing else has a reason to stand there */
    bool depends;    /* with its neighbours it responds at that place too, but in another way */
} lesson;

typedef struct lesson_book lesson_book;

lesson_book *lessons_new(const suite *all);
void lessons_free(lesson_book *book);
/* So that outputs which were recorded since count too. No other thread may use the book. */
void lessons_forget(lesson_book *book);
output_record *lessons_record(const lesson_book *book);

/* The lesson on a node's field, or NULL if it has no contrast. It is learnt at the first call, with
 * those of its record, from the outputs that are recorded by then. */
const lesson *lesson_on(lesson_book *book, const tpeg_node *node);
const lesson *lesson_at(lesson_book *book, const field_slot *slot);

static inline bool lesson_shows(const lesson *learnt)
{
    return learnt && (learnt->alone.responds || learnt->together.responds);
}

/* Whether a node has the value whose tokens the response holds. */
bool response_is_for(const response *change, const tpeg_node *node);
bool response_touches(const response *change, uint64_t place);

#endif
