/* The shorter forms of a stream, numbered so that the largest losses come first: whole frames, and
 * then the nodes of each frame with parents before their children. */
#include "state.h"

enum { MOST_SINGLE_BYTES = 32 }; /* of a node, beyond which they are not removed one by one */

typedef enum { DROP_NODE, DROP_LATER_SIBLINGS, PLAIN_FORM, DROP_BYTES } loss;

static size_t count_steps(const tpeg_node *node)
{
    if (!tpegm_is_bytes(node))
        return DROP_BYTES;
    return DROP_BYTES + 3 + (node->size <= MOST_SINGLE_BYTES ? node->size : 0);
}

/* All of the bytes, their second half, their last eighth, or one of them. */
static bool drop_bytes(tpeg_mutator *state, tpeg_node *node, size_t step)
{
    const size_t kept[] = {0, node->size / 2, node->size * (size_t)7 / 8};
    if (node->size == 0 || tpeg_type_of(node)->kind == TPEG_BOOLEANS)
        return false;
    tpeg_writer *bytes = tpegm_scratch(state);
    tpeg_write_bytes(bytes, node->bytes, step < COUNT_OF(kept) ? kept[step] : node->size);
    if (step >= COUNT_OF(kept) && bytes->status == TPEG_OK)
        tpegm_erase(bytes, step - COUNT_OF(kept), 1);
    return tpegm_take_scratch(state, node);
}

static bool drop_later_siblings(tpeg_node *node)
{
    size_t dropped = 0;
    for (; node->next && tpegm_is_optional(node->next); dropped++)
        node->next = node->next->next;
    return dropped > 1;
}

static bool make_plain(tpeg_node *node)
{
    bool is_multibyte = tpeg_type_of(node)->kind == TPEG_MULTIBYTE && !node->raw;
    bool changed = node->width || node->attr_width || (is_multibyte && node->number != 1);
    node->width = node->attr_width = 0;
    if (is_multibyte)
        node->number = 1;
    return changed;
}

static bool apply(tpeg_mutator *state, tpeg_node *node, size_t step)
{
    if (step == DROP_NODE && tpegm_is_optional(node)) {
        tpeg_detach(node);
        return true;
    }
    if (step == DROP_LATER_SIBLINGS)
        return drop_later_siblings(node);
    if (step == PLAIN_FORM)
        return make_plain(node);
    return step >= DROP_BYTES && drop_bytes(state, node, step - DROP_BYTES);
}

/* Each step that is tried ends the visit, and says so by leaving a word in `change`. */
static tpeg_status shrink_unit(void *context, const tpeg_unit *unit)
{
    tpeg_mutator *state = context;
    for (tpeg_node *node = unit->frame; node; node = tpeg_walk(unit->frame, node)) {
        if (state->place < count_steps(node)) {
            state->change = "shrink";
            state->done =
                apply(state, node, state->place) && tpegm_replace_unit(state, unit, unit->frame);
            return TPEG_STOPPED;
        }
        state->place -= count_steps(node);
    }
    return TPEG_OK;
}

/* Two steps for each frame: without all that follows it, and without itself. */
static tpeg_status drop_unit(void *context, const tpeg_unit *unit)
{
    tpeg_mutator *state = context;
    if (state->place >= 2) {
        state->place -= 2;
        return TPEG_OK;
    }
    tpeg_unit rest = {.offset = unit->offset + unit->size};
    rest.size = state->request.size - (size_t)rest.offset;
    state->change = "drop-frame";
    state->done = tpegm_replace_unit(state, state->place == 0 ? &rest : unit, NULL);
    return TPEG_STOPPED;
}

bool tpeg_shrink(tpeg_mutator *mutator, const uint8_t *bytes, size_t size, size_t *step,
                 tpeg_mutant *mutant)
{
    for (; size > 0; ++*step) {
        tpegm_start(mutator, 0);
        mutator->request = (tpeg_mutation){.bytes = bytes, .size = size, .max_size = size - 1};
        mutator->place = *step;
        mutator->change = NULL;
        tpegm_visit(mutator, bytes, size, drop_unit);
        if (!mutator->change)
            tpegm_visit(mutator, bytes, size, shrink_unit);
        if (!mutator->change)
            break;
        if (tpegm_deliver(mutator, TPEG_MUTATE_TREE, mutant))
            return true;
    }
    return false;
}
