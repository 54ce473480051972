/* The last sighting of each message, for the rules that compare one sending with the next. */
#ifndef VALIDATE_HISTORY_H
#define VALIDATE_HISTORY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { HISTORY_SIZE = 131072 };

/* A set of SCIDs or of part ids. */
typedef struct {
    uint8_t bits[32];
} byte_set;

static inline bool byte_set_has(const byte_set *set, int64_t member)
{
    return set->bits[member / 8] >> member % 8 & 1;
}

/* Returns whether it was there already. */
static inline bool byte_set_add(byte_set *set, int64_t member)
{
    bool had = byte_set_has(set, member);
    set->bits[member / 8] |= (uint8_t)(1U << member % 8);
    return had;
}

/* Stands in for some bytes. */
typedef struct {
    uint32_t exact;
    uint32_t any_order; /* the same for the same bytes in any order */
} fingerprint;

typedef enum {
    CONTENT_SAME,
    CONTENT_REORDERED, /* perhaps only the order of unordered components differs */
    CONTENT_CHANGED
} content_change;

fingerprint fingerprint_of(const uint8_t *bytes, size_t size);
content_change fingerprint_compare(fingerprint before, fingerprint after);

typedef struct {
    uint32_t channel; /* a service component, for as long as it keeps its content; never 0 */
    uint32_t id;
    uint16_t part; /* the part id plus 1, or 0 for a whole message or a master */
} message_key;

typedef enum {
    MESSAGE_UNSEEN,
    MESSAGE_WHOLE,
    MESSAGE_MASTER,
    MESSAGE_PART,
    MESSAGE_AWAITED /* a master that only its parts have spoken of */
} message_kind;

typedef struct {
    message_key key;
    uint8_t kind, version;
    bool cancelled;
    uint32_t expiry;
    uint32_t frame; /* the serial number of the component frame that last held it */
    fingerprint content;
    union {
        byte_set parts;  /* MESSAGE_MASTER */
        uint64_t offset; /* MESSAGE_AWAITED: of the first part */
    };
} sighting;

/* A zeroed history is ready for use. */
typedef struct {
    sighting *slots;
    size_t capacity, count;
    uint64_t forgotten;
} history;

/* The sighting under a key, valid until the next call. A new one is MESSAGE_UNSEEN, and may take
 * the place of the one that has gone unseen longest before `frame`. */
sighting *history_at(history *all, message_key key, uint32_t frame);
void history_free(history *all);

#endif
