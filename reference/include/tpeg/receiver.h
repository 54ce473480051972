/* What a receiver holds: the current version of each message, and the current SNI tables.
 * It reads no clock: each call is told the time, in seconds since 1970. Its store is bounded.
 * docs/library.md gives the rules, and the choices made where the standards leave one. */
#ifndef TPEG_RECEIVER_H
#define TPEG_RECEIVER_H

#include "tree.h"

#ifdef __cplusplus
extern "C" {
#endif

enum {
    TPEG_DEFAULT_STORE = 64 * 1024 * 1024, /* bytes, with the overhead of each message */
    TPEG_CANCEL_MEMORY = 24 * 3600         /* seconds for which a PTI cancellation bars its MID */
};

typedef struct tpeg_receiver tpeg_receiver;

/* `capacity` is the size of the store in bytes, or 0 for the default. NULL when memory runs out.
 * The registry of the frames that it is given must outlive it. */
tpeg_receiver *tpeg_receiver_new(const tpeg_allocator *allocator, size_t capacity);
void tpeg_receiver_free(tpeg_receiver *receiver);

/* Takes in a transport frame that arrived at `now`, or a component frame alone, whose SID is then
 * 0. It keeps no pointer into the tree. Messages are managed by their MMC, or else as in PTI by
 * attributes named messageID and versionID. Those with neither are passed over.
 * TPEG_LIMIT means that the frame was taken in, but the store was full and gave up what had not
 * been heard for longest. After any other failure, part of the frame is missing from the store. */
tpeg_status tpeg_receiver_take(tpeg_receiver *receiver, const tpeg_node *frame, uint32_t now);

/* A message or an SNI component. The tree is valid only during the callback. */
typedef struct {
    uint32_t sid;
    uint8_t scid;
    const tpeg_model *application;
    const tpeg_node *message; /* its parent is a component frame, which has its character table */
} tpeg_held;

/* Anything but TPEG_OK ends the listing, and is what it returns. */
typedef tpeg_status (*tpeg_held_fn)(void *context, const tpeg_held *held);

/* The messages that are valid at `now`, by SID, SCID and id. A multi-part message comes as its
 * master with the parts merged in. */
tpeg_status tpeg_receiver_messages(const tpeg_receiver *receiver, uint32_t now, tpeg_held_fn visit,
                                   void *context);
/* The last SNI component of each kind, by SID and id, but no table of an outdated version. */
tpeg_status tpeg_receiver_tables(const tpeg_receiver *receiver, tpeg_held_fn visit, void *context);

/* Whether the MMCMessagePart container of a part allows this version of its master. */
bool tpeg_part_suits_master(const tpeg_node *container, int master_version);

#ifdef __cplusplus
}
#endif

#endif
