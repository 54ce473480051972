/* The attributes of a class as a finite automaton over bytes, for skimming. It accepts only what
 * decodes with no diagnostic. A value that it cannot follow, such as a list, is left to its user.
 */
#ifndef TPEGI_AUTOMATON_H
#define TPEGI_AUTOMATON_H

#include <tpeg/model.h>

/* A place before a selector or a value, or the end of the attributes. */
typedef struct byte_state {
    const struct byte_state *next[UINT8_MAX + 1]; /* NULL where it cannot follow the byte */
    const tpeg_field *field;                      /* of the value that starts here, or NULL */
    const struct byte_state *after;               /* where that value leads */
} byte_state;

/* The end of every automaton. */
extern const byte_state tpeg__accepted;

/* A zeroed store is ready for use. */
typedef struct {
    tpeg_arena arena;
    size_t states;
    bool out_of_memory;
} automata;

/* The first state, or NULL if the class does not suit an automaton or the store is full. */
const byte_state *tpeg__automaton(automata *store, const tpeg_type *type);

#endif
