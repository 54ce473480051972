#include "validate/history.h"

#include "base/memory.h"

#include <string.h>

enum {
    FIRST_CAPACITY = 1024,
    PROBES = 16 /* bounds the work for one message, whatever ids a stream picks */
};

/* 2^64 divided by the golden ratio. */
static const uint64_t spread = 0x9E3779B97F4A7C15U;

static uint64_t mix(uint64_t state, uint64_t word)
{
    state = (state ^ word) * spread;
    return state ^ state >> 32;
}

fingerprint fingerprint_of(const uint8_t *bytes, size_t size)
{
    uint64_t exact = size, word = 0;
    size_t at = 0;
    for (; size - at >= sizeof word; at += sizeof word) {
        memcpy(&word, bytes + at, sizeof word);
        exact = mix(exact, word);
    }
    for (word = 0; at < size; at++)
        word = word << 8 | bytes[at];

    uint32_t sum = 0, squares = 0;
    for (at = 0; at < size; at++) {
        sum += bytes[at];
        squares += (uint32_t)(bytes[at] * bytes[at]);
    }
    return (fingerprint){(uint32_t)mix(exact, word), (uint32_t)mix(mix(size, sum), squares)};
}

content_change fingerprint_compare(fingerprint before, fingerprint after)
{
    if (before.any_order != after.any_order)
        return CONTENT_CHANGED;
    return before.exact == after.exact ? CONTENT_SAME : CONTENT_REORDERED;
}

/* The slot that holds the key, else a free one, else the one unseen for longest. */
static sighting *find_slot(const history *all, message_key key, uint32_t frame)
{
    size_t home = (size_t)mix(mix(key.part, key.channel), key.id);
    sighting *oldest = NULL;
    for (size_t probe = 0; probe < PROBES; probe++) {
        sighting *slot = &all->slots[(home + probe * (probe + 1) / 2) & (all->capacity - 1)];
        const message_key *held = &slot->key;
        if (held->channel == 0 ||
            (held->id == key.id && held->channel == key.channel && held->part == key.part))
            return slot;
        if (!oldest || frame - slot->frame > frame - oldest->frame)
            oldest = slot;
    }
    return oldest;
}

static sighting *claim_slot(history *all, message_key key, uint32_t frame)
{
    sighting *slot = find_slot(all, key, frame);
    if (slot->key.id == key.id && slot->key.channel == key.channel && slot->key.part == key.part)
        return slot;
    if (slot->key.channel == 0)
        all->count++;
    else
        all->forgotten++;
    *slot = (sighting){.key = key, .frame = frame};
    return slot;
}

static void grow(history *all, uint32_t frame)
{
    history larger = {.capacity = all->capacity > 0 ? all->capacity * 2 : FIRST_CAPACITY,
                      .forgotten = all->forgotten};
    larger.slots = xcalloc(larger.capacity, sizeof *larger.slots);
    for (size_t i = 0; i < all->capacity; i++)
        if (all->slots[i].key.channel != 0)
            *claim_slot(&larger, all->slots[i].key, frame) = all->slots[i];
    free(all->slots);
    *all = larger;
}

sighting *history_at(history *all, message_key key, uint32_t frame)
{
    if (all->count >= all->capacity / 4 && all->capacity < HISTORY_SIZE)
        grow(all, frame);
    return claim_slot(all, key, frame);
}

void history_free(history *all)
{
    free(all->slots);
    *all = (history){0};
}
