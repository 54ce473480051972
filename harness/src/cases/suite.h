/* The conformance suite: every case, made from the golden vectors and the models.
 * The same models always give the same cases in the same order. A built suite never changes. */
#ifndef HARNESS_SUITE_H
#define HARNESS_SUITE_H

#include <jansson.h>

#include "cases/catalogue.h"

typedef enum {
    OP_DECODE_STREAM,
    OP_ENCODE_STREAM,
    OP_DECODE_MESSAGE,
    OP_ENCODE_MESSAGE,
    OP_DECODE_PRIMITIVE,
    OP_ENCODE_PRIMITIVE,
    OP_RECEIVE,
    OP_COUNT
} operation;

const char *operation_name(operation op); /* as in the adapter protocol */

typedef struct test_case test_case;

struct test_case {
    const char *id;      /* stable, such as "ssf/sync/garbage-before-frame/03" */
    const char *summary; /* what it sends, in a sentence */
    const requirement *requirement;
    tpeg_basis basis;              /* the least sure of all that it rests on */
    const tpeg_model *application; /* what a subject must support, or NULL */
    operation op;
    const uint8_t *bytes; /* the input; for an encoder, one valid output */
    size_t size;
    bool for_exec; /* `bytes` is a stream whose outcome a plain command shows */
    bool quick;    /* it is in the selection of --quick */
    /* A plainer case of the suite, or NULL. A subject that does not pass it lacks something that
     * this case builds on. Run it first, even if it is not selected. It may have its own. */
    const test_case *control;
    size_t index; /* its place in the suite */
    const struct expectation *expectation;
    const struct suite *all; /* the suite that holds it; NULL for a case of none */
};

typedef struct suite suite;

/* The sizes of a subject's fixed arrays; 0 where it states none. */
typedef struct {
    size_t string_bytes, list_items, frame_bytes, services;
} subject_limits;

suite *suite_build(const tpeg_registry *registry);
/* With more cases after the usual ones: at each limit, and beyond it. */
suite *suite_build_for(const tpeg_registry *registry, subject_limits limits);
void suite_free(suite *all);

size_t suite_count(const suite *all);
/* The cases from this index on only show how a command prints, so an adapter is spared them. */
size_t suite_count_for_adapters(const suite *all);
const test_case *suite_at(const suite *all, size_t index);     /* controls precede their cases */
const test_case *suite_find(const suite *all, const char *id); /* or NULL */
/* The plainest stream of an application, on which its other cases build; or NULL. */
const test_case *suite_plain(const suite *all, const char *application);
const catalogue *suite_catalogue(const suite *all);
const tpeg_registry *suite_registry(const suite *all);

/* The plainest case that `test` builds on within its own application; it may be `test`. */
const test_case *case_root_control(const test_case *test);

/* The caller owns each of these results. */

/* The adapter request, without its id. */
json_t *case_request(const suite *all, const test_case *test);
/* Every permitted outcome: {"text": a sentence, "refusal": whether refusing is one of them}, and
 * "value", or for a stream "items": [{"outcome": "must"|"may"|"never", "marker", "value"}].
 * "focus" is the path of what the case is about, if it has one. */
json_t *case_outcomes(const suite *all, const test_case *test);
/* The meaning of its bytes, as listing_spans gives it. */
json_t *case_spans(const suite *all, const test_case *test);

#endif
