/* What the parts of the judge share: the judge itself, and the wording of a miss. */
#ifndef SUITE_RULING_H
#define SUITE_RULING_H

#include "suite/compare.h"
#include "suite/judge.h"

struct judge {
    const suite *all;
    json_t *hello; /* NULL for a plain command */
    bool strict;
    bool reports_focus; /* for one verdict: the subject reported this focus in the control */
    form json;
    tpeg_arena arena; /* for one verdict */
    tpeg_writer bytes;
};

#define VERDICT_SET(member, ...) verdict_format(member, sizeof(member), __VA_ARGS__)

void verdict_format(char *text, size_t size, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* A value as one line of JSON, or "nothing". */
void verdict_json(char *text, size_t size, const json_t *value);

/* What to call a value in a sentence: the nearest name that says more than "string" or "value". */
const char *verdict_name(const tpeg_node *node);

/* Each sets the result and the reason. A miss is a failure until ruling_settle has weighed it. */
void ruling_miss(verdict *out, const char *format, ...) __attribute__((format(printf, 2, 3)));
void ruling_unsupported(verdict *out, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Unsupported for what no subject need have, or what the case cannot show. */
void ruling_excuse(verdict *out, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* The end of a comparison that found no difference, but in which the focus was left out. */
void ruling_unreported(const comparison *state, verdict *out);

/* The fair refusal of a damaged stream: a pass where that keeps a decoy out or nothing is asked,
 * and otherwise no evidence either way. */
void ruling_refusal(const test_case *test, verdict *out);
bool ruling_has_decoy(const test_case *test);

comparison ruling_comparison(judge *arbiter, const test_case *test);
/* Words the first difference of a comparison as a miss. */
void ruling_difference(judge *arbiter, const test_case *test, const comparison *found,
                       verdict *out);
/* Whether text is what a string's bytes give in table 1, where its own table is another. */
bool ruling_is_fallback(judge *arbiter, const tpeg_node *string, const char *text, size_t size);
/* Makes a miss the warning that such a reading earns. */
void ruling_fallback(const tpeg_node *string, verdict *out);

/* Weighs a miss by its level and basis, and hands it to the control if that missed too. */
void ruling_settle(const judge *arbiter, const test_case *test, const verdict *control,
                   verdict *out);

/* Judges the frames of a decodeStream reply, or the live messages of a receive reply. */
void judge_delivery(judge *arbiter, const test_case *test, const json_t *value, verdict *out);
/* Judges one message in the form of a decodeMessage reply. */
void judge_message(judge *arbiter, const test_case *test, const json_t *value, verdict *out);
void judge_primitive(judge *arbiter, const test_case *test, const json_t *value, verdict *out);
/* Judges the bytes of an encoder by what the reference decodes from them. */
void judge_encoding(judge *arbiter, const test_case *test, const json_t *value, verdict *out);

#endif
