/* Contrasts: cases that differ from another in one value and in nothing else. The difference
 * between a command's outputs for the two is how it shows that field. */
#ifndef CASES_CONTRAST_H
#define CASES_CONTRAST_H

#include "base/arena.h"
#include "cases/suite.h"

enum { CONTRAST_TWINS = 4 };

typedef struct {
    const test_case *base; /* NULL if there is no such contrast */
    const tpeg_node *node; /* the value in the base */
    /* The focus of each is the other value, or the record of a flag that it lacks. Only a number
     * has a far one. */
    const test_case *near, *far;
} contrast;

/* An optional attribute of any type, by the case that has it alone. */
typedef struct {
    const test_case *alone; /* its focus is the attribute */
    /* Only for the one with the last selector bit: its bytes under the next bit, which is unknown,
     * with two values; and the second again under a later bit. */
    const test_case *under_next[2], *under_later;
} optional_attribute;

/* A position in the messages of an application: the fields that lead there, whatever their ranks
 * in lists. */
typedef struct field_slot {
    uint64_t key;
    size_t index; /* below contrast_slot_count */
    const tpeg_field *field;
    const struct field_slot *record; /* of a value: the structure or component that holds it */
    const struct field_slot *first;  /* of a record: its values; `next` leads on */
    const struct field_slot *next;
    const optional_attribute *optionals; /* of a record at the place of its class */
    size_t optional_count;
    contrast alone;    /* with no neighbour that is optional */
    contrast together; /* with all of them */
} field_slot;

/* A stream, and the same with other values throughout. */
typedef struct {
    const test_case *usual, *changed;
} probe_pair;

/* The cases that tell whether a command reads an application at all. Any may be NULL. */
typedef struct {
    const tpeg_model *application;
    probe_pair shown[2];      /* the plain stream, and one with a message for each class */
    probe_pair hidden[2];     /* the same without their sync words */
    const test_case *unknown; /* the plain one with an unknown id on its message */
    /* The plain one with unknown bytes in it. They differ in nothing that matters. */
    const test_case *twins[CONTRAST_TWINS];
} application_probes;

typedef struct {
    void *tree; /* of field_slot, for tsearch */
    size_t count;
    application_probes *probes;
    size_t probe_count;
} contrast_index;

void contrast_index_free(contrast_index *index);
/* The slot of a value or a record, which is made if it is new. */
field_slot *contrast_make_slot(contrast_index *index, memory_arena *arena, const tpeg_node *node);

/* Equal for nodes in the same slot. */
uint64_t contrast_key(const tpeg_node *node);
/* Whether a node is a number, a code or a flag of the content. */
bool contrast_is_value(const tpeg_node *node);
/* The nearest structure or component above a node, within its message. */
const tpeg_node *contrast_record(const tpeg_node *node);

size_t contrast_slot_count(const suite *all);
const field_slot *contrast_slot(const suite *all, const tpeg_node *node);             /* or NULL */
const application_probes *contrast_probes(const suite *all, const tpeg_model *model); /* or NULL */

typedef void witness_taker(void *context, const test_case *witness);

/* Gives the cases whose outputs the judge needs to judge `test` on a command. `seen` has a flag for
 * each slot, by which repeated calls give each record's only once. */
void contrast_witnesses(const suite *all, const test_case *test, bool *seen, witness_taker *take,
                        void *context);

#endif
