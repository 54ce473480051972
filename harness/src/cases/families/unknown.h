/* Components that no decoder knows, as a later version of an application might add them. */
#ifndef CASES_FAMILIES_UNKNOWN_H
#define CASES_FAMILIES_UNKNOWN_H

#include "cases/framing.h"

/* The header that the sub-components of a type have, or TPEG_PREFIX_NONE if it can have none. */
tpeg_prefix unknown_header_in(const tpeg_type *parent);
/* An id that neither the application nor its toolkits use, far above those that they do. */
uint8_t unknown_id(const case_draft *draft, bool is_high);

typedef struct {
    uint8_t id;
    tpeg_reader attributes, children; /* one run of bytes, where the header has no lengthAttr */
} unknown_content;

/* The bytes of such a component. */
tpeg_reader unknown_bytes(case_draft *draft, tpeg_prefix header, unknown_content content);
/* Puts one into a component or a component frame, after the child `after` or first. */
tpeg_node *unknown_insert(case_draft *draft, tpeg_node *parent, tpeg_node *after,
                          unknown_content content);
/* Takes a node out of its parent, and returns its bytes. It keeps the parent, as a decoy. */
tpeg_reader unknown_hide(case_draft *draft, tpeg_node *node);

#endif
