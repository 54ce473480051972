/* Many items of one list, or many of one sub-component, that can be told apart. */
#ifndef CASES_SERIES_H
#define CASES_SERIES_H

#include "cases/content.h"

/* Replaces what `holder` has of a field by `count` small items, and returns the last. They differ
 * in their markers and their first number, or else in their first code, as far as its range
 * goes.
 */
tpeg_node *series_fill(case_draft *draft, tpeg_node *holder, const tpeg_field *field, size_t count,
                       tpeg_basis basis);

#endif
