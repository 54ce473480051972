/* What a subject takes in the place of a plain stream (docs/feeds.md), and the cases made to fit.
 * In a fed suite the bytes of a case are what the subject gets, and its items are what those hold.
 * A case that cannot be carried keeps its id and its place, and has no bytes and no items. */
#ifndef CASES_FEED_H
#define CASES_FEED_H

#include "base/arena.h"
#include "carriers/output.h"
#include "cases/expectation.h"

/* A zeroed one is the plain stream. */
typedef struct subject_feed {
    output_form form;
    bool has_fixed_scids;
    const tpeg_model *fixed[UINT8_MAX + 1]; /* by SCID */
} subject_feed;

static inline bool feed_is_plain(const subject_feed *feed)
{
    return output_is_plain(&feed->form) && !feed->has_fixed_scids;
}

/* Fits a suite that is not handed out yet. */
void feed_fit_suite(suite *all, const subject_feed *feed);
/* Narrows a case that is made from any stream. False if what is fed of it cannot be judged. */
bool feed_fit_stream(const suite *all, const test_case *test, expectation *expect,
                     memory_arena *arena);
/* Any stream as the subject of the suite gets it, as far as it can be carried. The result is
 * `stream` itself or `scratch`, which is emptied first. */
const buffer *feed_stream(const suite *all, const buffer *stream, buffer *scratch);

/* What a case has that the feed cannot carry, as "several frames", or NULL. */
static inline const char *case_not_carried(const test_case *test)
{
    return test->bytes ? NULL : test->expectation->feature;
}

/* The bytes that explain a case to people. Without a feed, both are its own bytes. */
typedef struct case_content {
    tpeg_reader stream; /* plain transport frames */
    tpeg_reader sent;   /* the part of them that is fed, before it is compressed or wrapped */
} case_content;

case_content case_content_of(const suite *all, const test_case *test);

#endif
