/* Verdicts on what a subject did with a case. A judge holds what is known of one subject, and
 * one thread uses it at a time. */
#ifndef HARNESS_JUDGE_H
#define HARNESS_JUDGE_H

#include "cases/profile.h"
#include "subject/exchange.h"

typedef enum { RESULT_PASS, RESULT_WARN, RESULT_FAIL, RESULT_UNSUPPORTED } case_result;

/* Why a case was not judged. */
typedef enum {
    LACK_NONE,
    LACK_NOT_CLAIMED,
    LACK_NOT_REPORTED,
    LACK_DECLINED,
    LACK_NO_EVIDENCE
} lack_kind;

enum { MAX_SHOWN = 48 };

/* Where a subject has reported fields that it is free to leave out: a hash of each path. */
typedef struct {
    uint32_t paths[MAX_SHOWN];
    size_t count;
} shown_fields;

enum { MAX_FLAWS = 16 };

/* The fields that a subject gets wrong or leaves out, in a reply that is otherwise right. */
typedef struct {
    const tpeg_field *fields[MAX_FLAWS];
    const requirement *rules[MAX_FLAWS]; /* of the case that showed each */
    size_t count;
    bool only_warn;      /* the case that first showed them did */
    bool are_unreported; /* the case that showed them is not part of the run, so they excuse none */
    bool spare_focus;    /* what a case is about is judged in spite of them */
} known_flaws;

/* The part of a case that a miss points at. */
typedef struct {
    /* A value that is wrong or missing, or the holder of one that was not sent. Without `is_value`,
     * an item that was lost or wrongly delivered, or NULL. */
    const tpeg_node *node;
    tpeg_span_role role;
    bool is_value; /* otherwise no one value is to blame, but what the case is about */
} input_mark;

/* What is wrong in the subject's output. The pointers hold for as long as its reply does. */
typedef struct {
    const json_t *value; /* within an adapter's reply, or NULL */
    /* The object and key under which it stands, or NULL. Jansson has only one true and one false,
     * so the value alone does not tell its place. */
    const json_t *holder;
    const char *key;
    size_t offset, size; /* in that value if it is a string, or else in a command's output */
} output_mark;

typedef struct {
    case_result result;
    /* The case's own requirement, or the one that the first difference points to. */
    const requirement *requirement;
    /* Empty on a pass. They may hold any text from the subject. */
    char reason[256]; /* a sentence */
    char path[256];   /* of the first difference */
    char expected[256], actual[256];
    char cause[160];         /* equal for misses that probably share one bug */
    const tpeg_field *field; /* in which the first difference lies, or NULL */
    bool is_absence;         /* that difference is a missing value */
    bool is_unprinted;       /* the same for a command, whose silence weighs otherwise */
    input_mark blamed;
    output_mark mark;
    lack_kind lack;       /* it stays set where a profile has made a failure of it */
    bool follows_control; /* its control missed too, and gave it the cause and the requirement */

    /* For the cases that build on this one. */
    bool reads_on;      /* it was not judged, but the subject got the rest of it right */
    shown_fields shown; /* in it and its controls */
    known_flaws flaws;  /* its own and its controls'; none if they do not explain all of a miss */
} verdict;

typedef struct case_judge case_judge;

/* `hello` is the value of an adapter's hello, or NULL for a plain command. `given` is the profile,
 * or NULL. */
case_judge *judge_new(const suite *all, const json_t *hello, const profile *given, bool strict);
void judge_free(case_judge *judge);
/* The profile, completed from the hello. */
const profile *judge_claim(const case_judge *judge);

/* Whether the case is within the profile, and the adapter declared what it needs. If not, fills in
 * the verdict. */
bool judge_can_run(case_judge *judge, const test_case *test, verdict *out);
/* The verdict on a case that a command is spared, given that on the case that showed it needless.
 */
void judge_spared(case_judge *judge, const test_case *test, const verdict *gate, verdict *out);

/* `reply` has "value", "refused" or "unsupported". `control` is the verdict on the case's
 * control, or NULL if it has none. A case is worth running whatever that was, as it may crash. */
void judge_reply(case_judge *judge, const test_case *test, const json_t *reply,
                 const verdict *control, verdict *out);

/* Keeps what a command did with a case that contrast_witnesses gave. Call it for all the witnesses
 * of a case before that is judged. */
void judge_witness(case_judge *judge, const test_case *test, const subject_result *result);

/* The fields that a command was seen to show, or else those that were tried and not seen. Each is
 * named as in a profile. */
string_list judge_fields(const case_judge *judge, bool shown, memory_arena *words);
/* Lets witnesses count that came after cases on their fields were judged. */
void judge_relearn(case_judge *judge);
/* Lets another thread's judge use what this one learns. It may judge only cases of no suite. */
void judge_share(case_judge *pupil, const case_judge *teacher);

/* A case that others build on, as the subject took it. */
typedef struct {
    verdict judged;
    subject_result result;
} judged_control;

/* The verdict on a result of any kind, a crash or a hang too. `control` may be NULL. */
void judge_result(case_judge *judge, const test_case *test, const subject_result *result,
                  const judged_control *control, verdict *out);

#endif
