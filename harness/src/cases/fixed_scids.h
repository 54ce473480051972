/* Moves the cases to the service component identifiers (SCIDs) that a decoder has built in. The SNI
 * moves with them, so a stream stays as valid or as damaged as it was. */
#ifndef CASES_FIXED_SCIDS_H
#define CASES_FIXED_SCIDS_H

#include "cases/feed.h"

/* Two SCIDs that change places. They may be the same. */
typedef struct {
    uint8_t from, to;
} scid_swap;

/* Finds the swap for a case. Returns NULL, or why the case makes no sense for fixed SCIDs. */
const char *scids_plan(const subject_feed *feed, const test_case *test, scid_swap *swap);
void scids_swap_stream(const tpeg_registry *registry, scid_swap swap, tpeg_reader stream,
                       buffer *out);

/* Cases share trees, so changes to those are listed, and made when all cases have been read. A
 * zeroed list is ready for use. */
typedef struct {
    struct scid_change {
        tpeg_node *node;
        uint8_t scid;
    } * items;
    size_t count, capacity;
} scid_changes;

void scids_list_changes(scid_swap swap, const expectation *expect, scid_changes *changes);
/* Also frees the list. */
void scids_make_changes(scid_changes *changes);

#endif
