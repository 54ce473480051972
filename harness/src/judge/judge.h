/* Verdicts on what a subject did with a case. A judge holds what is known of one subject, and
 * one thread uses it at a time. */
#ifndef HARNESS_JUDGE_H
#define HARNESS_JUDGE_H

#include "cases/suite.h"
#include "subject/exchange.h"

typedef enum { RESULT_PASS, RESULT_WARN, RESULT_FAIL, RESULT_UNSUPPORTED } case_result;

typedef struct {
    case_result result;
    /* The case's own requirement, or the one that the first difference points to. */
    const requirement *requirement;
    /* Empty on a pass. They may hold any text from the subject. */
    char reason[256]; /* a sentence */
    char path[256];   /* of the first difference */
    char expected[256], actual[256];
    char cause[160];      /* equal for misses that probably share one bug */
    bool is_excused;      /* unsupported, but a complete and correct subject may be so too */
    bool follows_control; /* its control missed too, and gave it the cause and the requirement */

    /* Where a plain command prints the value under test, if the case could tell. */
    char label[32];
    size_t ordinal; /* among the values with that label */
} verdict;

typedef struct case_judge case_judge;

/* `hello` is the value of an adapter's hello, or NULL for a plain command. */
case_judge *judge_new(const suite *all, const json_t *hello, bool strict);
void judge_free(case_judge *judge);

/* Whether the adapter declared what the case needs. If not, fills in an unsupported verdict. */
bool judge_can_run(const case_judge *judge, const test_case *test, verdict *out);

/* `reply` has "value", "refused" or "unsupported". `control` is the verdict on the case's
 * control, or NULL if it has none. A case is worth running whatever that was, as it may crash. */
void judge_reply(case_judge *judge, const test_case *test, const json_t *reply,
                 const verdict *control, verdict *out);

/* What a plain command did with a stream. */
typedef struct {
    const char *text; /* standard output, then standard error; it may hold NULs */
    size_t size;
    int exit_status;
    bool complained; /* --error-pattern matched */
} command_output;

/* The control's verdict and output are NULL if the case has none. */
void judge_output(case_judge *judge, const test_case *test, const command_output *output,
                  const verdict *control, const command_output *control_output, verdict *out);

/* A case that others build on, as the subject took it. */
typedef struct {
    verdict judged;
    subject_result result;
} judged_control;

/* The verdict on a result of any kind, a crash or a hang too. `control` may be NULL. */
void judge_result(case_judge *judge, const test_case *test, const subject_result *result,
                  const judged_control *control, verdict *out);

#endif
