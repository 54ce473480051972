/* Which cases keep their point when they are fed, and what may still be asked of them. */
#ifndef CASES_FEED_LIMITS_H
#define CASES_FEED_LIMITS_H

#include "cases/feed.h"

#define FEED_ROUTING "routing by the SNI, as its SCIDs are fixed"
#define FEED_OUTSIDE "what lies outside its class"

/* Each returns NULL, or what cannot be carried. */

/* By what the case is about. */
const char *feed_check_topic(const subject_feed *feed, const test_case *test);
/* By what it holds. `expect` is a copy of its expectation, and is narrowed to what is sent: under a
 * feed of one class, the first item is that value, with its parents, and any others are decoys. */
const char *feed_narrow(const output_form *form, const test_case *test, expectation *expect,
                        memory_arena *arena);

/* A stream without the frame that ends a case and is not judged, if it has one. */
tpeg_reader feed_drop_last_frame(tpeg_reader stream, const expectation *expect);

#endif
