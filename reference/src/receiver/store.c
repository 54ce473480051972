/* A digital search tree: no choice of ids can make it deeper than a key is long, as a hostile
 * stream could with the chains of a hash table. */
#include "store.h"

#include <string.h>

#include "../arena.h"

typedef struct {
    uint64_t low, high;
} key_bits;

/* The bits that vary most come first. */
static key_bits bits_of(record_key key)
{
    return (key_bits){key.id | (uint64_t)key.part << 32 | (uint64_t)key.scid << 40 |
                          (uint64_t)key.kind << 48,
                      key.sid | (uint64_t)key.aid << 32};
}

/* The link that leads to a key's record, or the empty one where it belongs. */
static record *const *link_to(const store *records, record_key key)
{
    key_bits wanted = bits_of(key);
    record *const *link = &records->root;
    for (unsigned depth = 0; *link; depth++) {
        key_bits here = bits_of((*link)->key);
        if (here.low == wanted.low && here.high == wanted.high)
            break;
        link = &(*link)->branch[(depth < 64 ? wanted.low : wanted.high) >> depth % 64 & 1];
    }
    return link;
}

record *tpeg__store_find(const store *records, record_key key)
{
    return *link_to(records, key);
}

void tpeg__store_remove(store *records, record_key key)
{
    record **link = (record **)link_to(records, key);
    record *gone = *link;
    if (!gone)
        return;
    /* Any leaf below it has the leading bits that its place calls for. */
    record **leaf = link;
    while ((*leaf)->branch[0] || (*leaf)->branch[1])
        leaf = &(*leaf)->branch[(*leaf)->branch[0] == NULL];
    record *heir = *leaf;
    *leaf = NULL;
    if (heir != gone) {
        heir->branch[0] = gone->branch[0];
        heir->branch[1] = gone->branch[1];
        *link = heir;
    }
    *(gone->older ? &gone->older->newer : &records->oldest) = gone->newer;
    *(gone->newer ? &gone->newer->older : &records->newest) = gone->older;
    records->count--;
    records->parts -= key.kind == RECORD_PART;
    records->used -= sizeof *gone + gone->size;
    tpeg_free(records->allocator, gone);
}

tpeg_status tpeg__store_put(store *records, record_key key, record_facts facts,
                            const tpeg_node *content)
{
    tpeg_writer *bytes = &records->scratch;
    bytes->size = 0;
    bytes->status = TPEG_OK;
    tpeg_status status = content ? tpeg_encode(content, bytes, NULL, NULL) : TPEG_OK;
    if (status != TPEG_OK)
        return status;
    record *fresh = tpeg__new(records->allocator, sizeof *fresh + bytes->size);
    if (!fresh)
        return TPEG_NO_MEMORY;
    fresh->key = key;
    fresh->facts = facts;
    fresh->size = bytes->size;
    if (bytes->size > 0)
        memcpy(fresh->bytes, bytes->bytes, bytes->size);
    tpeg__store_remove(records, key);
    *(record **)link_to(records, key) = fresh;
    fresh->older = records->newest;
    *(fresh->older ? &fresh->older->newer : &records->oldest) = fresh;
    records->newest = fresh;
    records->count++;
    records->parts += key.kind == RECORD_PART;
    records->used += sizeof *fresh + fresh->size;
    return TPEG_OK;
}

void tpeg__store_free(store *records)
{
    for (record *held = records->oldest, *next = NULL; held; held = next) {
        next = held->newer;
        tpeg_free(records->allocator, held);
    }
    tpeg_writer_free(&records->scratch);
}

tpeg_status tpeg__record_open(const record *held, tpeg_arena *arena, tpeg_node **content)
{
    tpeg_node *frame = NULL;
    tpeg_status status =
        tpeg_decode_messages(arena, held->facts.application, held->facts.character_table,
                             held->bytes, held->size, &frame, NULL);
    if (status != TPEG_OK)
        return status;
    tpeg_node *child = tpeg_first(frame);
    while (child && child->field->presence != TPEG_CHILD)
        child = child->next;
    *content = child;
    /* Only a tree that was built, and not decoded, can fail to decode again. */
    return child ? TPEG_OK : TPEG_MALFORMED;
}
