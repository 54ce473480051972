/* Skimming reads and checks every value of a component, but makes no node for any. It only ever
 * says that a component is flawless. At anything else, and at whatever it has no quick way to
 * check, it gives up, and the decoder starts on that component afresh. */
#ifndef TPEGI_SKIM_H
#define TPEGI_SKIM_H

#include "automaton.h"

#include <tpeg/wire.h>

typedef struct {
    const byte_state *start; /* of the automaton of its type, or NULL */
    bool is_built;           /* or that was tried */
    bool is_chosen;          /* a role whose components are to be skimmed */
} skim_entry;

/* A zeroed skimmer with an allocator in its arena is ready for use. */
typedef struct {
    skim_entry *entries; /* by a field's serial number */
    size_t count;
    automata store; /* each is built on its first use */
} skimmer;

/* `fields` is how many the role's registry has. */
tpeg_status tpeg__skimmer_choose(skimmer *self, const tpeg_field *role, size_t fields);
void tpeg__skimmer_free(skimmer *self);

static inline bool tpeg__skims(const skimmer *self, const tpeg_field *role)
{
    return self && role->serial < self->count && self->entries[role->serial].is_chosen;
}

/* Steps over one component if decoding it would give no diagnostic. Else it changes nothing. */
bool tpeg__skim(skimmer *self, const tpeg_field *role, tpeg_reader *reader);

#endif
