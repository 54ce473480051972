/* The case that is being made. A family begins a draft, builds frames and says what must come of
 * them, and ends it:
 *
 *     draft_begin(draft, map, "ssf.frame.padding", "ssf/sync/padding/%s", map->model->name);
 *     draft_says(draft, "Three zero bytes, then a frame");
 *     draft_fill(draft, 0, 3);
 *     framing_payload(draft, ITEM_MUST);
 *     draft_end(draft);
 *
 * Members of `test` and `expect` may be set in between. Strings are UTF-8 until their frame is
 * written. No call fails: running out of memory ends the command. */
#ifndef CASES_DRAFT_H
#define CASES_DRAFT_H

#include "base/memory.h"
#include "cases/places.h"
#include "cases/store.h"
#include "form/form.h"

#define PRINTF_LIKE(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))
#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

typedef struct {
    suite *all;
    tpeg_arena *arena; /* for nodes. A case that judges no content does not keep them */
    tpeg_arena passing;
    const tpeg_model *sni;
    application_map *maps; /* of every application; the SNI's is first */
    size_t map_count;

    application_map *map; /* of the case, or NULL */
    test_case test;
    expectation expect;
    tpeg_writer bytes;       /* the frames written so far */
    tpeg_node *frame;        /* the open transport frame, or NULL */
    tpeg_node *last_frame;   /* the last one written */
    const tpeg_node *gst1;   /* the last one written */
    uint8_t character_table; /* of the frames that are written from now on */
    bool is_void;            /* its values do not fit its model, so no case comes of it */
    bool ends_bare;          /* nothing follows the last frame */
    bool has_opaque;         /* each SNI from now on lists an unknown application */
    uint32_t serial;         /* for markers and message ids */
    unsigned payloads;
    const tpeg_node *located; /* the node of the staged place's `located`, or NULL */

    expected_item *items;
    size_t item_capacity;
    form json;
    tpeg_writer scratch;
} case_draft;

void draft_open(case_draft *draft, suite *all);
void draft_close(case_draft *draft);
application_map *draft_map(const case_draft *draft, const char *application);

/* Begins a decodeStream case that --exec runs too, with the map's plain case as its control. */
void draft_begin(case_draft *draft, application_map *map, const char *requirement_id,
                 const char *id_format, ...) PRINTF_LIKE(4);
void draft_says(case_draft *draft, const char *format, ...) PRINTF_LIKE(2);

/* Names the field of the framing that the case is about, where its focus is only a payload. */
void draft_varies(case_draft *draft, const tpeg_node *node, tpeg_span_role role);

/* An earlier case. If a user's model did not allow it, it does not allow this one either. */
const test_case *draft_find_control(case_draft *draft, const char *id);

/* Sets the outcome of an item, or of every item in a component frame or transport frame. */
void draft_expect(case_draft *draft, const tpeg_node *node, item_outcome outcome);

/* Says that no marker of a component that is hidden within a message may show. */
void draft_expect_decoy(case_draft *draft, const tpeg_node *component);

/* Writes the open frame, and opens this one. */
tpeg_node *draft_add_frame(case_draft *draft, tpeg_node *frame);
/* Writes the open frame, if there is one. Returns the size of the stream so far. */
size_t draft_flush(case_draft *draft);
/* Each writes the open frame first. */
void draft_write(case_draft *draft, const void *bytes, size_t size);
void draft_fill(case_draft *draft, uint8_t byte, size_t count);

/* The bytes of a node, valid until the next call. `spans` may be NULL. */
tpeg_reader draft_encode(case_draft *draft, const tpeg_node *node, tpeg_spans *spans);

/* Adds the case to the suite. A stream gets a last frame that is not judged (closing.h).
 * Where a user's model does not allow the content, nothing is added and the control is returned. */
const test_case *draft_end(case_draft *draft);

/* Adds the content of the decodeStream case just ended once more, for another operation. The
 * operations on messages take the item that holds the focus. */
const test_case *draft_mirror(case_draft *draft, const test_case *source, operation op);

/* FNV-1a, continued from `hash`. */
uint64_t text_hash(uint64_t hash, const char *text);

#endif
