/* The frames around a case's content. Each frame carries its service's SNI, as on air. */
#ifndef CASES_FRAMING_H
#define CASES_FRAMING_H

#include "cases/content.h"

enum {
    FRAMING_SID = 0x0B2C37, /* 11.44.55: receivers may pass over test and reserved SIDs */
    FRAMING_SCID = 9,       /* no application has this AID */
    FRAMING_UNKNOWN_AID = 0x7A7A
};

/* Each opens a transport frame. */
tpeg_node *framing_frame(case_draft *draft, uint32_t sid);
tpeg_node *framing_opaque_frame(case_draft *draft, uint8_t type, const void *data, size_t size);
tpeg_node *framing_directory(case_draft *draft, size_t services); /* returns the list */

/* Each adds a component frame to the open frame. The SNI has GST1, GST7 and the service's name,
 * and gives FRAMING_SCID to the case's application. */
tpeg_node *framing_sni(case_draft *draft);
tpeg_node *framing_component_frame(case_draft *draft, const tpeg_model *application, uint8_t scid);
tpeg_node *framing_opaque_component(case_draft *draft, uint8_t scid, const void *data, size_t size);

/* Adds a component frame of an unknown application before the one that holds a payload. */
tpeg_node *framing_insert_opaque(case_draft *draft, const tpeg_node *payload, const void *data,
                                 size_t size);

/* The SNI component frame of a transport frame, or NULL. */
tpeg_node *framing_sni_of(const tpeg_node *frame);
/* Lists an SCID in GST1 and GST7, or gives it another application. Returns its line of GST1. */
tpeg_node *framing_route(case_draft *draft, tpeg_node *sni, uint8_t scid, uint16_t aid);
/* Gives the case's application another SCID, in an SNI as framing_sni makes it. */
void framing_move_route(tpeg_node *sni, uint8_t scid);
/* Gives all tables one version. */
void framing_set_version(tpeg_node *sni, int64_t version);
/* Makes an SNI valid again after `changed`, which may be NULL, was added to it or set. */
void framing_repair(case_draft *draft, tpeg_node *sni, const tpeg_node *changed);

/* Opens a frame with the SNI, and returns the component frame for the case's application, which
 * is empty unless it is that SNI. */
tpeg_node *framing_stage(case_draft *draft, uint32_t sid);
/* A staged frame with one thing to deliver, which is returned: a plain message, or for the SNI the
 * name of a service. A name cannot change from frame to frame, so each is another service's.
 * The first that must be delivered is the focus, unless the case has another. */
tpeg_node *framing_payload(case_draft *draft, item_outcome outcome);
/* Stages the least value at a place. Returns it, and makes it the focus. */
tpeg_node *framing_place(case_draft *draft, const model_place *place);
/* Ends a case whose open frame is valid, and must be delivered whole. */
const test_case *framing_end(case_draft *draft);
/* The case that sends such a frame only once: ordinary, in --quick too, or inferred. */
typedef enum { RELOCK_USUAL, RELOCK_QUICK, RELOCK_UNCLEAR } relock_kind;

/* Ends a case whose open frame follows a loss of synchronisation. That frame is sent several
 * times, since 18234-2 E.2 does not say how soon a decoder recovers. A second case, under
 * ssf/relock/, sends it once and only recommends its delivery. */
void framing_end_relock(case_draft *draft, relock_kind kind);

/* Begins a case on framing, of which there is one for each application. The SNI's has the id as it
 * is given, and the others add their application's name. */
void framing_begin(case_draft *draft, application_map *map, const char *requirement_id,
                   const char *id_format, ...) PRINTF_LIKE(4);

/* The case with such an id for the application of the draft. */
const test_case *framing_case(case_draft *draft, const char *id);

/* Bytes that hold no FF, so no sync word, and no zero. The same count gives the same bytes. */
const uint8_t *framing_noise(case_draft *draft, size_t size);
/* Recomputes the header CRC of the written transport frame or component frame at an offset. */
void framing_seal_frame(case_draft *draft, size_t at);
void framing_seal_component(case_draft *draft, size_t at);
/* Writes the open frame, and returns the offset of one of its component frames. */
size_t framing_offset_of(case_draft *draft, const tpeg_node *component_frame);

#endif
