#include "validate/history.h"

#include "base/memory.h"

#include <string.h>

enum {
    FIRST_CAPACITY = 1024,
    BLOCK = 16, /* compilers turn a loop of this fixed length into vector instructions */
    PROBES = 16 /* bounds the work for one message, whatever ids a stream picks */
};

/* 2^64 divided by the golden ratio. */
static const uint64_t spread = 0x9E3779B97F4A7C15U;

static const uint8_t ramp[2 * BLOCK] = {[BLOCK] = 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF,
                                        0xFF,           0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF};

static uint64_t mix(uint64_t state, uint64_t word)
{
    state = (state ^ word) * spread;
    return state ^ state >> 32;
}

typedef struct {
    uint64_t exact[2]; /* two, so that their multiplications overlap */
    uint16_t sums[BLOCK], squares[BLOCK];
} running_print;

static inline void add_block(running_print *print, const uint8_t *restrict block)
{
    uint64_t words[BLOCK / sizeof(uint64_t)];
    memcpy(words, block, BLOCK);
    print->exact[0] = mix(print->exact[0], words[0]);
    print->exact[1] = mix(print->exact[1], words[1]);
    for (size_t i = 0; i < BLOCK; i++) {
        print->sums[i] += block[i];
        print->squares[i] += (uint16_t)(block[i] * block[i]);
    }
}

fingerprint fingerprint_of(const uint8_t *bytes, size_t size)
{
    running_print print = {.exact = {size}};
    size_t at = 0;
    for (; size - at >= BLOCK; at += BLOCK)
        add_block(&print, bytes + at);
    uint8_t last[BLOCK] = {0};
    if (size < BLOCK)
        memcpy(last, bytes, size);
    else /* the last bytes, less those that were taken: quicker than a copy of varying length */
        for (size_t i = 0; i < BLOCK; i++)
            last[i] = bytes[size - BLOCK + i] & ramp[size - at + i];
    add_block(&print, last);

    uint16_t sum = 0, squares = 0;
    for (size_t i = 0; i < BLOCK; i++) {
        sum += print.sums[i];
        squares += print.squares[i];
    }
    return (fingerprint){(uint32_t)mix(mix(0, print.exact[0]), print.exact[1]),
                         (uint32_t)mix(mix(size, sum), squares)};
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
