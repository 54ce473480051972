/* What the parts of the judge share: the judge itself, and the wording of a miss. */
#ifndef JUDGE_VERDICT_H
#define JUDGE_VERDICT_H

#include "judge/compare.h"
#include "judge/judge.h"

typedef enum { FIELD_UNTRIED, FIELD_UNSEEN, FIELD_SEEN } field_sight;

struct case_judge {
    const suite *all;
    json_t *hello; /* NULL for a plain command */
    bool strict;
    profile *claim;
    uint8_t *field_claims;    /* a claim_state plus 1 for each field that has been looked up */
    struct lesson_book *book; /* of a plain command, */
    bool *has_shown;          /* and for each case, whether it printed a message of it */
    uint8_t *field_sights;    /* a field_sight for each field */
    bool is_pupil;            /* `book` and `has_shown` belong to another judge */
    reply_evidence seen;      /* for one verdict, as are the next four */
    leniency allows;
    known_flaws overlooked;
    memory_arena words;
    tpeg_arena arena;
    form json;
    tpeg_writer bytes;
};

#define VERDICT_SET(member, ...) verdict_format(member, sizeof(member), __VA_ARGS__)

void verdict_format(char *text, size_t size, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* A value as one line of JSON, or "nothing". */
void verdict_json(char *text, size_t size, const json_t *value);

/* What to call a value in a sentence: the nearest name that says more than "string" or "value". */
const char *verdict_name(const tpeg_node *node);

/* Makes a node the first difference: its path, and the bytes to mark. */
void verdict_at_value(verdict *out, const tpeg_node *node);
/* The same for an item that is lost, or must not come, where the fault lies elsewhere. */
void verdict_at_item(verdict *out, const tpeg_node *item);

/* Each sets the result and the reason. A miss is a failure until verdict_settle has weighed it. */
void verdict_miss(verdict *out, const char *format, ...) __attribute__((format(printf, 2, 3)));
void verdict_unsupported(verdict *out, lack_kind lack, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* Unsupported because the case cannot show anything. */
#define verdict_excuse(out, ...) verdict_unsupported(out, LACK_NO_EVIDENCE, __VA_ARGS__)
/* Unsupported for the case's feature, unless that is claimed. Returns whether it is. */
bool verdict_lacks_feature(const case_judge *judge, const test_case *test, verdict *out);
/* Makes a miss of a case that the subject declines or shows nothing of, though it is claimed. */
void verdict_enforce(const case_judge *judge, const test_case *test, verdict *out);
/* The end of a comparison that found no difference, but in which the focus was left out. */
void verdict_unreported(const comparison *state, verdict *out);

/* The fair refusal of a damaged stream: a pass where that keeps a decoy out or nothing is asked,
 * and otherwise no evidence either way. */
void verdict_refusal(const test_case *test, verdict *out);

comparison verdict_comparison(case_judge *judge, const test_case *test);
/* Words the first difference of a comparison as a miss. */
void verdict_difference(case_judge *judge, const test_case *test, const comparison *found,
                        verdict *out);
/* Whether text is what a string's bytes give in table 1, where its own table is not claimed. */
bool verdict_is_fallback(case_judge *judge, const tpeg_node *string, const char *text, size_t size);
/* Makes a miss the warning that such a reading earns. */
void verdict_fallback(const tpeg_node *string, verdict *out);

static inline bool verdict_is_miss(const verdict *judged)
{
    return judged->result == RESULT_FAIL || judged->result == RESULT_WARN;
}

/* Weighs a miss by its level and basis, and hands it to the control if that missed too. */
void verdict_settle(const case_judge *judge, const test_case *test, const verdict *control,
                    verdict *out);

/* Takes the reply of an adapter, with nothing let pass for its profile. */
void judge_content(case_judge *judge, const test_case *test, const json_t *reply, verdict *out);
/* Judges the frames of a decodeStream reply, or the live messages of a receive reply. */
void judge_delivery(case_judge *judge, const test_case *test, const json_t *value, verdict *out);
/* Judges one message in the form of a decodeMessage reply. */
void judge_message(case_judge *judge, const test_case *test, const json_t *value, verdict *out);
void judge_primitive(case_judge *judge, const test_case *test, const json_t *value, verdict *out);
/* Judges the bytes of an encoder by what the reference decodes from them. */
void judge_encoding(case_judge *judge, const test_case *test, const json_t *value, verdict *out);

#endif
