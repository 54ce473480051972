/* Chooses a frame and the changes to it. The frames around it are copied as bytes. */
#include <stdlib.h>

#include "state.h"

enum { ATTEMPTS = 12, SEARCHES = 8, LOCAL_CHANGES = 5 };

/* The first LOCAL_CHANGES of them stay within the focus. */
static const struct {
    const char *name;
    bool (*apply)(tpeg_mutator *state);
    size_t weight;
} tree_changes[] = {
    {"number", tpegm_change_number, 44},
    {"bytes", tpegm_change_bytes, 30},
    {"width", tpegm_change_width, 4},
    {"add", tpegm_add_field, 40},
    {"remove", tpegm_remove_node, 30},
    {"repeat", tpegm_repeat_node, 16},
    {"reorder", tpegm_move_node, 6},
    {"splice", tpegm_splice, 6},
    {"unknown-component", tpegm_add_unknown_component, 8},
    {"unknown-attributes", tpegm_add_unknown_attributes, 6},
    {"spare-bit", tpegm_set_spare_bit, 6},
    {"application", tpegm_add_application, 3},
    {"routing", tpegm_change_routing, 6},
    {"encryption", tpegm_change_encryption, 2},
    {"gap", tpegm_change_gap, 2},
    {"frame", tpegm_add_frame, 2},
    {"split", tpegm_split_frame, 1},
};

static tpeg_status pass_on(void *context, const tpeg_unit *unit)
{
    return ((tpeg_mutator *)context)->visit(context, unit);
}

tpeg_mutator *tpeg_mutator_new(const tpeg_registry *registry)
{
    tpeg_mutator *state = calloc(1, sizeof *state);
    if (!state)
        return NULL;
    state->registry = registry;
    state->decoder = tpeg_decoder_new(NULL, registry, pass_on, state);
    if (state->decoder)
        return state;
    tpeg_mutator_free(state);
    return NULL;
}

void tpeg_mutator_free(tpeg_mutator *mutator)
{
    if (!mutator)
        return;
    tpeg_decoder_free(mutator->decoder);
    tpeg_services_free(mutator->services);
    tpeg_arena_free(&mutator->arena);
    tpeg_writer_free(&mutator->out);
    tpeg_writer_free(&mutator->scratch);
    tpeg_spans_free(&mutator->spans);
    free(mutator);
}

void tpegm_start(tpeg_mutator *state, uint64_t seed)
{
    tpeg_arena_reset(&state->arena);
    state->request = (tpeg_mutation){.max_size = SIZE_MAX};
    state->random = (tpeg_random){seed};
    state->out.size = 0;
    state->out.status = TPEG_OK;
    state->donor = NULL;
    state->done = false;
}

void tpegm_visit(tpeg_mutator *state, const uint8_t *bytes, size_t size, tpeg_unit_fn visit)
{
    state->visit = visit;
    tpeg_decoder_reset(state->decoder);
    tpeg_decoder_push(state->decoder, bytes, size);
    tpeg_decoder_finish(state->decoder);
}

bool tpegm_replace_unit(tpeg_mutator *state, const tpeg_unit *unit, const tpeg_node *frame)
{
    tpeg_reader rest = tpeg_reader_of(state->request.bytes, state->request.size);
    tpeg_reader before = tpeg_read_part(&rest, (size_t)unit->offset);
    tpeg_read_part(&rest, unit->size);
    state->out.size = 0;
    tpeg_write_bytes(&state->out, before.at, tpeg_left(&before));
    for (; frame; frame = frame->next)
        if (tpeg_encode(frame, &state->out, NULL, NULL) != TPEG_OK)
            return false;
    tpeg_write_bytes(&state->out, rest.at, tpeg_left(&rest));
    return state->out.status == TPEG_OK;
}

bool tpegm_deliver(const tpeg_mutator *state, tpeg_strategy strategy, tpeg_mutant *mutant)
{
    *mutant = (tpeg_mutant){state->out.bytes, state->out.size, strategy, state->change};
    return state->done && state->out.status == TPEG_OK && mutant->size > 0 &&
           mutant->size <= state->request.max_size;
}

static bool change_tree_once(tpeg_mutator *state)
{
    size_t total = 0, count = state->focus == state->frame ? COUNT_OF(tree_changes) : LOCAL_CHANGES;
    for (size_t i = 0; i < count; i++)
        total += tree_changes[i].weight;
    for (int search = 0; search < SEARCHES; search++) {
        size_t i = 0;
        for (size_t lot = tpegm_below(state, total); lot >= tree_changes[i].weight; i++)
            lot -= tree_changes[i].weight;
        if (tree_changes[i].apply(state)) {
            state->change = tree_changes[i].name;
            return true;
        }
    }
    return false;
}

static bool extend(tpeg_mutator *state)
{
    bool component = tpegm_one_in(state, 2);
    state->change = component ? "unknown-component" : "unknown-attributes";
    return component ? tpegm_add_unknown_component(state) : tpegm_add_unknown_attributes(state);
}

/* A new part is ordinary, and a copy is the same as its original. Bugs in the use of a value, or
 * in the handling of an update, need a further change within that very part. */
static bool change_tree(tpeg_mutator *state)
{
    state->added = NULL;
    if (!change_tree_once(state))
        return false;
    while (state->added && !tpegm_one_in(state, 3)) {
        state->focus = state->added;
        state->added = NULL;
        change_tree_once(state);
    }
    state->focus = state->frame;
    return true;
}

static bool change_frame(tpeg_mutator *state)
{
    state->focus = state->frame;
    if (state->request.strategy == TPEG_MUTATE_EXTEND)
        return extend(state);
    /* Deflating costs more than all else together, so most mutants of such a frame go without. */
    if (tpegm_part(state->frame, TPEG_F_COMPRESSED) && !tpegm_one_in(state, 8))
        tpegm_change_encryption(state);
    state->change = "splice";
    bool spliced = state->donor && tpegm_splice(state);
    if (state->request.strategy == TPEG_MUTATE_DEFECT)
        return tpegm_plant_defect(state);
    if (state->request.strategy == TPEG_MUTATE_BYTES)
        return tpegm_scramble_node(state);
    bool changed = spliced || change_tree(state);
    while (changed && tpegm_one_in(state, 3))
        change_tree(state);
    return changed;
}

static bool holds_place(const tpeg_mutator *state, const tpeg_unit *unit)
{
    return unit->offset + unit->size > state->place;
}

static tpeg_status take_donor(void *context, const tpeg_unit *unit)
{
    tpeg_mutator *state = context;
    if (!holds_place(state, unit))
        return TPEG_OK;
    state->donor = tpeg_copy(&state->arena, unit->frame);
    return TPEG_STOPPED;
}

static tpeg_status change_unit(void *context, const tpeg_unit *unit)
{
    tpeg_mutator *state = context;
    if (!holds_place(state, unit))
        return TPEG_OK;
    bool is_tree = state->request.strategy == TPEG_MUTATE_TREE;
    if (is_tree && unit->size < state->request.size && tpegm_one_in(state, 16)) {
        state->change = "drop-frame";
        state->done = tpegm_replace_unit(state, unit, NULL);
        return TPEG_STOPPED;
    }
    bool has_frame = tpegm_part(unit->frame, TPEG_F_FRAME_TYPE);
    if (!has_frame && unit->offset > 0)
        return TPEG_STOPPED; /* the next attempt may hit one of the frames before */
    state->frame = has_frame ? unit->frame : tpegm_new_frame(state, tpegm_some_application(state));
    state->done =
        state->frame && change_frame(state) && tpegm_replace_unit(state, unit, state->frame);
    return TPEG_STOPPED;
}

static void scramble_stream(tpeg_mutator *state)
{
    state->out.size = 0;
    tpeg_write_bytes(&state->out, state->request.bytes, state->request.size);
    tpegm_scramble(state, &state->out, state->request.max_size);
    tpeg_repair_crcs(state, state->out.bytes, state->out.size);
    state->change = "stream-bytes";
    state->done = true;
}

static void attempt(tpeg_mutator *state)
{
    const tpeg_mutation *request = &state->request;
    if (request->strategy == TPEG_MUTATE_BYTES && request->size > 0 && tpegm_one_in(state, 2)) {
        scramble_stream(state);
        return;
    }
    if (request->donor) {
        state->place = tpegm_below(state, request->donor_size);
        tpegm_visit(state, request->donor, request->donor_size, take_donor);
    }
    state->place = tpegm_below(state, request->size);
    if (request->size > 0) {
        tpegm_visit(state, request->bytes, request->size, change_unit);
        return;
    }
    state->frame = tpegm_new_frame(state, tpegm_some_application(state));
    state->done = state->frame && change_frame(state) &&
                  tpegm_replace_unit(state, &(tpeg_unit){0}, state->frame);
}

static tpeg_strategy some_strategy(tpeg_mutator *state)
{
    size_t lot = tpegm_below(state, 20);
    return lot < 14 ? TPEG_MUTATE_TREE : lot < 17 ? TPEG_MUTATE_DEFECT : TPEG_MUTATE_BYTES;
}

bool tpeg_mutate(tpeg_mutator *mutator, const tpeg_mutation *request, tpeg_mutant *mutant)
{
    tpeg_random seeds = {request->seed};
    for (int i = 0; i < ATTEMPTS; i++) {
        tpegm_start(mutator, tpeg_random_next(&seeds));
        mutator->request = *request;
        if (request->strategy == TPEG_MUTATE_ANY)
            mutator->request.strategy = some_strategy(mutator);
        attempt(mutator);
        if (tpegm_deliver(mutator, mutator->request.strategy, mutant))
            return true;
    }
    return false;
}

bool tpeg_make_seed(tpeg_mutator *mutator, const tpeg_model *application, uint64_t seed,
                    tpeg_mutant *mutant)
{
    tpegm_start(mutator, seed);
    mutator->change = "seed";
    for (int i = 0; i < ATTEMPTS && !mutator->done; i++) {
        const tpeg_node *frame = tpegm_new_frame(mutator, application);
        mutator->done = frame && tpeg_encode(frame, &mutator->out, NULL, NULL) == TPEG_OK;
    }
    return tpegm_deliver(mutator, TPEG_MUTATE_TREE, mutant);
}
