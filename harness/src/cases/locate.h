/* Where in the bytes of a case a part of its tree lies. Each result counts from 1 in the bytes that
 * case_spans explains, and is 0 where that cannot be told. */
#ifndef CASES_LOCATE_H
#define CASES_LOCATE_H

#include "cases/expectation.h"

/* The first byte of a node's span in that role, or else of the node. A node with no bytes of its
 * own, such as a flag, lies at its holder's selector. `node` may be NULL. */
uint64_t case_locate(const suite *all, const test_case *test, const tpeg_node *node,
                     tpeg_span_role role);
/* The first byte that is no part of a well-formed frame or value: garbage, padding, a CRC that was
 * spoilt, a length that lies. */
uint64_t case_locate_damage(const suite *all, const test_case *test);
/* What is to blame where no one value is: the damage, or else the field that the case is about,
 * or else `item`, which may be NULL. */
uint64_t case_locate_topic(const suite *all, const test_case *test, const tpeg_node *item);

#endif
