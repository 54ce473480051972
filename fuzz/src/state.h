/* What the parts of the mutator share. A change edits `frame`, and returns false if it found no
 * place to apply or ran out of memory. */
#ifndef TPEGM_STATE_H
#define TPEGM_STATE_H

#include <tpeg/mutator.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

enum { CRC_BYTES = 2, FRAME_CRC_OFFSET = 4, COMPONENT_CRC_OFFSET = 3 };

struct tpeg_mutator {
    const tpeg_registry *registry;
    tpeg_decoder *decoder;
    tpeg_services *services; /* for the repair */
    tpeg_arena arena;
    tpeg_writer out, scratch;
    tpeg_spans spans;
    tpeg_unit_fn visit; /* takes the decoder's units */

    /* The call in progress. */
    tpeg_mutation request;
    tpeg_random random;
    tpeg_node *frame; /* frames that a change adds follow it through `next` */
    tpeg_node *focus; /* changes to content look for their place at or below this node */
    tpeg_node *added; /* by the latest change, or NULL */
    const tpeg_node *donor;
    size_t place; /* the offset of the frame to change, or how many steps to pass over */
    const char *change;
    bool done;
};

typedef bool (*node_test)(const tpeg_node *node);

/* mutator.c */
void tpegm_start(tpeg_mutator *state, uint64_t seed);
void tpegm_visit(tpeg_mutator *state, const uint8_t *bytes, size_t size, tpeg_unit_fn visit);
/* Writes the stream of the request with `frame`, which may be NULL, in the place of a unit. */
bool tpegm_replace_unit(tpeg_mutator *state, const tpeg_unit *unit, const tpeg_node *frame);
bool tpegm_deliver(const tpeg_mutator *state, tpeg_strategy strategy, tpeg_mutant *mutant);

/* choose.c */
size_t tpegm_below(tpeg_mutator *state, size_t bound);
bool tpegm_one_in(tpeg_mutator *state, size_t chances);
/* A length or count: mostly small, and sometimes at the edge of a width or a usual buffer. */
size_t tpegm_some_size(tpeg_mutator *state, size_t most);
/* One of the nodes at or below `root` that pass the test, or NULL. */
tpeg_node *tpegm_pick(tpeg_mutator *state, const tpeg_node *root, node_test test);
bool tpegm_is_record(const tpeg_node *node);   /* it has fields, and is not a transport frame */
bool tpegm_is_optional(const tpeg_node *node); /* its parent can be encoded without it */
bool tpegm_is_bytes(const tpeg_node *node);

/* values.c */
bool tpegm_change_number(tpeg_mutator *state);
bool tpegm_change_bytes(tpeg_mutator *state);
bool tpegm_change_width(tpeg_mutator *state);

/* structure.c */
bool tpegm_add_field(tpeg_mutator *state);
bool tpegm_remove_node(tpeg_mutator *state);
bool tpegm_repeat_node(tpeg_mutator *state);
bool tpegm_move_node(tpeg_mutator *state);
bool tpegm_splice(tpeg_mutator *state);

/* extension.c: what a later version of a standard may send. */
bool tpegm_add_unknown_component(tpeg_mutator *state);
bool tpegm_add_unknown_attributes(tpeg_mutator *state);
bool tpegm_set_spare_bit(tpeg_mutator *state);

/* framing.c */
const tpeg_model *tpegm_some_application(tpeg_mutator *state);
tpeg_node *tpegm_new_frame(tpeg_mutator *state, const tpeg_model *application);
/* Gives a component frame an SCID in the frame, and a line in its GST1. */
bool tpegm_route(tpeg_mutator *state, tpeg_node *frame, tpeg_node *component_frame);
bool tpegm_add_application(tpeg_mutator *state);
bool tpegm_set_character_table(tpeg_mutator *state, uint8_t table);
bool tpegm_change_routing(tpeg_mutator *state);
bool tpegm_change_encryption(tpeg_mutator *state);
bool tpegm_change_gap(tpeg_mutator *state);
bool tpegm_add_frame(tpeg_mutator *state);
bool tpegm_split_frame(tpeg_mutator *state);

/* defect.c */
bool tpegm_plant_defect(tpeg_mutator *state);
bool tpegm_scramble_node(tpeg_mutator *state);

/* scramble.c */
void tpegm_scramble(tpeg_mutator *state, tpeg_writer *bytes, size_t max_size);
void tpegm_write_noise(tpeg_mutator *state, tpeg_writer *out, size_t size);
void tpegm_erase(tpeg_writer *bytes, size_t offset, size_t size);

/* repair.c. `size` is what is at hand, whatever the length field says. */
void tpegm_seal_data(uint8_t *data, size_t size);

static inline tpeg_node *tpegm_part(const tpeg_node *frame, tpeg_frame_field field)
{
    return tpeg_child(frame, &tpeg_frame_fields[field]);
}

static inline tpeg_writer *tpegm_scratch(tpeg_mutator *state)
{
    state->scratch.size = 0;
    state->scratch.status = TPEG_OK;
    return &state->scratch;
}

/* Gives a node the bytes that were written to the scratch buffer. */
static inline bool tpegm_take_scratch(tpeg_mutator *state, tpeg_node *node)
{
    return state->scratch.status == TPEG_OK &&
           tpeg_set_bytes(&state->arena, node, state->scratch.bytes, state->scratch.size);
}

#endif
