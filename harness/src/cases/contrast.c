#include "cases/contrast.h"

#include <search.h>

#include "base/memory.h"
#include "cases/store.h"

uint64_t contrast_key(const tpeg_node *node)
{
    uint64_t key = 0;
    for (; node && tpeg_type_of(node)->kind < TPEG_COMPONENT_FRAME; node = node->parent) {
        key = (key ^ (uintptr_t)node->field) * UINT64_C(0x9E3779B97F4A7C15);
        key ^= key >> 29;
    }
    return key;
}

bool contrast_is_value(const tpeg_node *node)
{
    return !node->raw && tpeg_holds_number(tpeg_type_of(node)) && node->field->name[0] != '_' &&
           contrast_record(node);
}

const tpeg_node *contrast_record(const tpeg_node *node)
{
    for (node = node->parent; node && tpeg_type_of(node)->kind < TPEG_COMPONENT_FRAME;
         node = node->parent)
        if (tpeg_type_of(node)->kind == TPEG_STRUCTURE ||
            tpeg_type_of(node)->kind == TPEG_COMPONENT)
            return node;
    return NULL;
}

static int by_key(const void *a, const void *b)
{
    uint64_t left = ((const field_slot *)a)->key, right = ((const field_slot *)b)->key;
    return (left > right) - (left < right);
}

static field_slot *find(const contrast_index *index, const tpeg_node *node)
{
    field_slot wanted = {.key = contrast_key(node)};
    field_slot *const *found = (field_slot *const *)tfind(&wanted, &index->tree, by_key);
    return found ? *found : NULL;
}

field_slot *contrast_make_slot(contrast_index *index, memory_arena *arena, const tpeg_node *node)
{
    field_slot *slot = find(index, node);
    if (slot)
        return slot;
    slot = arena_array(arena, 1, sizeof *slot);
    *slot = (field_slot){.key = contrast_key(node), .index = index->count++, .field = node->field};
    must(tsearch(slot, &index->tree, by_key));
    if (contrast_is_value(node)) {
        field_slot *record = contrast_make_slot(index, arena, contrast_record(node));
        slot->record = record;
        slot->next = record->first;
        record->first = slot;
    }
    return slot;
}

static void leave(void *slot)
{
    (void)slot;
}

void contrast_index_free(contrast_index *index)
{
    tdestroy(index->tree, leave);
}

size_t contrast_slot_count(const suite *all)
{
    return all->contrasts.count;
}

const field_slot *contrast_slot(const suite *all, const tpeg_node *node)
{
    return find(&all->contrasts, node);
}

const application_probes *contrast_probes(const suite *all, const tpeg_model *model)
{
    for (size_t i = 0; i < all->contrasts.probe_count; i++)
        if (all->contrasts.probes[i].application == model)
            return &all->contrasts.probes[i];
    return NULL;
}

typedef struct {
    const suite *all;
    bool *seen;
    witness_taker *take;
    void *context;
} witness_search;

static void give(const witness_search *search, const test_case *const *cases, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (cases[i])
            search->take(search->context, cases[i]);
}

static void give_contrast(const witness_search *search, const contrast *pair)
{
    if (pair->base)
        give(search, (const test_case *[]){pair->base->control, pair->base, pair->near, pair->far},
             4);
}

static void give_records(const witness_search *search, const tpeg_node *item)
{
    for (const tpeg_node *node = item; node; node = tpeg_walk(item, node)) {
        const field_slot *record =
            tpeg_holds_nodes(tpeg_type_of(node)) ? contrast_slot(search->all, node) : NULL;
        if (!record || search->seen[record->index])
            continue;
        search->seen[record->index] = true;
        for (const field_slot *slot = record->first; slot; slot = slot->next) {
            give_contrast(search, &slot->alone);
            give_contrast(search, &slot->together);
        }
        for (size_t i = 0; i < record->optional_count; i++) {
            const optional_attribute *each = &record->optionals[i];
            give(search,
                 (const test_case *[]){each->alone->control, each->alone, each->under_next[0],
                                       each->under_next[1], each->under_later},
                 5);
        }
    }
}

void contrast_witnesses(const suite *all, const test_case *test, bool *seen, witness_taker *take,
                        void *context)
{
    witness_search search = {all, NULL, take, context};
    const application_probes *probes =
        test->application ? contrast_probes(all, test->application) : NULL;
    search.seen = seen;
    if (probes && test == probes->shown[0].usual) {
        for (size_t i = 0; i < 2; i++)
            give(&search,
                 (const test_case *[]){probes->shown[i].usual, probes->shown[i].changed,
                                       probes->hidden[i].usual, probes->hidden[i].changed},
                 4);
        give(&search, &probes->unknown, 1);
        give(&search, probes->twins, CONTRAST_TWINS);
    }
    for (size_t i = 0; i < test->expectation->item_count; i++)
        give_records(&search, test->expectation->items[i].node);
}
