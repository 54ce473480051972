/* Any stream as a case, judged only as far as the standards fix its outcome. */
#ifndef CASES_STREAM_CASE_H
#define CASES_STREAM_CASE_H

#include "base/buffer.h"
#include "cases/suite.h"

typedef struct stream_case stream_case;
typedef stream_case *stream_case_maker(const suite *all, const uint8_t *bytes, size_t size);

/* Copies the bytes. The expected content is what the reference decodes from them. If anything in
 * them is damaged or could fairly be read in two ways, the case is of the level "robustness".
 * Otherwise the messages of one application must come through, but for those of a last frame with
 * no padding after it. Its control is that application's plain case in the suite: run that once,
 * and give its verdict and output to the judge. Under a feed the bytes stay the plain stream, and
 * only what feed_stream sends of them is judged. Threads may call this at the same time. */
stream_case *stream_case_new(const suite *all, const uint8_t *bytes, size_t size);
/* The same, but what must come through is the components of the first SNI, and not the messages. */
stream_case *stream_case_of_sni(const suite *all, const uint8_t *bytes, size_t size);
/* A case to describe a stream by, and not to judge it: any message may make a decoder crash, so
 * each is an item that must come. NULL unless the stream is valid. */
stream_case *stream_case_whole(const suite *all, const uint8_t *bytes, size_t size);
const test_case *stream_case_get(const stream_case *made);
void stream_case_free(stream_case *made);

/* The gravest thing that the reference has to say about a stream, or NULL. */
const tpeg_code_info *stream_oddity(const tpeg_registry *registry, const buffer *stream);

#endif
