/* The receiver's records, found by key and kept in the order in which they were last heard. */
#ifndef TPEGI_STORE_H
#define TPEGI_STORE_H

#include <tpeg/codec.h>

typedef enum {
    RECORD_MESSAGE, /* a monolithic message or a master: they share their ids */
    RECORD_PART,
    RECORD_TABLE,   /* an SNI component */
    RECORD_VERSION, /* the current version of a service's tables */
    RECORD_RESET    /* the latest reset of a service component */
} record_kind;

typedef struct {
    record_kind kind;
    uint32_t sid, id;
    uint16_t aid;
    uint8_t scid, part;
} record_key;

/* What is known of a record without decoding it. */
typedef struct {
    const tpeg_model *application;
    int64_t valid_until; /* the last second in which it counts */
    uint32_t time;       /* its age, as a reset judges it. For a reset, the moment itself */
    int version;         /* or NO_VERSION */
    uint8_t character_table;
    bool cancelled;
} record_facts;

enum { NO_VERSION = -1 };

typedef struct record record;

struct record {
    record_key key;
    record_facts facts;
    record *branch[2], *older, *newer;
    size_t size;
    uint8_t bytes[]; /* encoded, which is far smaller than a tree */
};

typedef struct {
    const tpeg_allocator *allocator;
    record *root, *oldest, *newest;
    size_t count, used; /* records, and their bytes with the overhead */
    size_t parts;       /* how many of them are parts, which most applications never send */
    tpeg_writer scratch;
} store;

record *tpeg__store_find(const store *records, record_key key);
/* Replaces the record of a key. `content` may be NULL. On failure the old record stays. */
tpeg_status tpeg__store_put(store *records, record_key key, record_facts facts,
                            const tpeg_node *content);
void tpeg__store_remove(store *records, record_key key);
void tpeg__store_free(store *records);

/* Decodes a record's content into `arena`, as the child of a new component frame. */
tpeg_status tpeg__record_open(const record *held, tpeg_arena *arena, tpeg_node **content);

#endif
