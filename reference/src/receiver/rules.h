/* The rules of message management, by the clause that states them. */
#ifndef TPEGI_RULES_H
#define TPEGI_RULES_H

#include "store.h"

/* Where and when a component frame arrived. */
typedef struct {
    record_key key; /* its SID, SCID and AID */
    const tpeg_node *frame;
    uint32_t now;
} arrival;

/* versions.c */
tpeg_status tpeg__take_message(store *records, const arrival *from, const tpeg_node *message);
/* The message management container of a message, or NULL. */
tpeg_node *tpeg__container_of(const tpeg_node *message);
/* Whether a message or a part has expired, or is older than a reset. */
bool tpeg__has_lapsed(const store *records, const record *held, uint32_t now);

/* tables.c */
tpeg_status tpeg__take_tables(store *records, const arrival *from);
bool tpeg__table_is_current(const store *records, const record *table);
/* The moment before which the data of a key's service component is void; 0 without a reset. */
uint32_t tpeg__reset_time(const store *records, record_key key);

/* merge.c: a held message as it is to be presented. `*message` is NULL if a part is lacking. */
tpeg_status tpeg__assemble(const store *records, const record *held, uint32_t now,
                           tpeg_arena *arena, tpeg_node **message);

#endif
