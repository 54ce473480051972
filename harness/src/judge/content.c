/* The content of a reply against that of its case. */
#include <string.h>

#include "judge/verdict.h"

static void conclude(case_judge *judge, const test_case *test, const comparison *state, bool same,
                     const json_t *value, verdict *out)
{
    judge->seen.has_content = judge->seen.has_demanded = same && !json_is_void(value);
    if (!same)
        verdict_difference(judge, test, state, out);
    else
        verdict_unreported(state, out);
}

void judge_message(case_judge *judge, const test_case *test, const json_t *value, verdict *out)
{
    const tpeg_node *message = test->expectation->items[0].node;
    comparison state = verdict_comparison(judge, test);
    if (strcmp(message->field->name, "messages") != 0) {
        value = json_object_get(value, message->field->name);
        value = message->field->repeats ? json_array_get(value, 0) : value;
    }
    conclude(judge, test, &state, compare_node(&state, message, value), value, out);
    char frame[256];
    tpeg_path(message, frame, sizeof frame);
    size_t known = strlen(frame);
    if (strncmp(out->path, frame, known) == 0 && out->path[known] == '.')
        memmove(out->path, out->path + known + 1, strlen(out->path + known));
}

static bool same_plain_value(const json_t *expected, const json_t *found)
{
    for (size_t i = 0; i < json_array_size(expected); i++)
        if (!same_plain_value(json_array_get(expected, i), json_array_get(found, i)))
            return false;
    return json_is_array(expected) ? json_array_size(expected) == json_array_size(found)
                                   : json_is_whole(found, json_integer_value(expected));
}

void judge_primitive(case_judge *judge, const test_case *test, const json_t *value, verdict *out)
{
    const expectation *expect = test->expectation;
    comparison state = verdict_comparison(judge, test);
    if (expect->focus) {
        conclude(judge, test, &state, compare_node(&state, expect->focus, value), value, out);
    } else if (!same_plain_value(expect->value, value)) {
        verdict_miss(out, "The %s is wrong.", expect->primitive);
        verdict_json(out->expected, sizeof out->expected, expect->value);
        verdict_json(out->actual, sizeof out->actual, value);
        out->mark = (output_mark){.value = value};
    }
}

static void judge_refusal(const case_judge *judge, const test_case *test, const json_t *words,
                          verdict *out)
{
    const expectation *expect = test->expectation;
    if (expect->refusable) {
        verdict_refusal(test, out);
        return;
    }
    if (verdict_lacks_feature(judge, test, out))
        return;
    verdict_miss(out, "Valid input was refused.");
    VERDICT_SET(out->expected, "a value");
    VERDICT_SET(out->actual, "refused: %s", json_is_string(words) ? json_string_value(words) : "");
}

static void judge_value(case_judge *judge, const test_case *test, const json_t *value, verdict *out)
{
    if (is_encoding(test->op))
        judge_encoding(judge, test, value, out);
    else if (test->op == OP_DECODE_PRIMITIVE)
        judge_primitive(judge, test, value, out);
    else if (test->op == OP_DECODE_MESSAGE)
        judge_message(judge, test, value, out);
    else
        judge_delivery(judge, test, value, out);
}

void judge_content(case_judge *judge, const test_case *test, const json_t *reply, verdict *out)
{
    const json_t *value = json_object_get(reply, "value"),
                 *words = json_object_get(reply, "unsupported");
    const shown_fields *before = judge->seen.before;
    *out = (verdict){.result = RESULT_PASS, .requirement = test->requirement};
    judge->seen =
        (reply_evidence){.before = before, .now = before ? *before : (shown_fields){.count = 0}};
    if (words)
        verdict_unsupported(out, LACK_DECLINED, "The adapter replies \"unsupported\": %s",
                            json_is_string(words) ? json_string_value(words) : "");
    else if (!value)
        judge_refusal(judge, test, json_object_get(reply, "refused"), out);
    else if (test->requirement->level != LEVEL_ROBUSTNESS)
        judge_value(judge, test, value, out);
}
