/* The frame that ends a stream, and is not judged. A decoder may hold a frame back until it sees
 * what follows (18234-2 7.3.5). Padding would do, but would rest every case on that rule. */
#ifndef CASES_CLOSING_H
#define CASES_CLOSING_H

#include "cases/draft.h"

/* It leaves out nothing that the case judges from an SNI, since a decoder that keeps only the
 * latest SNI would then show nothing. Nor does it give a lost frame a second chance. */
void closing_write(case_draft *draft);

#endif
