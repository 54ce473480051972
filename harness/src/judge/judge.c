/* The judge of an adapter's replies. */
#include <string.h>

#include "base/memory.h"
#include "judge/verdict.h"

case_judge *judge_new(const suite *all, const json_t *hello, bool strict)
{
    case_judge *judge = xcalloc(1, sizeof *judge);
    *judge = (case_judge){.all = all,
                          .hello = hello ? must(json_deep_copy(hello)) : NULL,
                          .strict = strict,
                          .json = {.registry = suite_registry(all), .plain = true}};
    return judge;
}

void judge_free(case_judge *judge)
{
    if (!judge)
        return;
    json_decref(judge->hello);
    form_free(&judge->json);
    tpeg_arena_free(&judge->arena);
    tpeg_writer_free(&judge->bytes);
    free(judge);
}

static bool declares(const case_judge *judge, const char *key, const char *name)
{
    const json_t *list = json_object_get(judge->hello, key);
    for (size_t i = 0; i < json_array_size(list); i++) {
        const char *entry = json_string_value(json_array_get(list, i));
        if (entry && strcmp(entry, name) == 0)
            return true;
    }
    return false;
}

bool judge_can_run(const case_judge *judge, const test_case *test, verdict *out)
{
    bool has_operation = declares(judge, "operations", operation_name(test->op));
    if (has_operation &&
        (!test->application || declares(judge, "applications", test->application->name)))
        return true;
    out->requirement = test->requirement;
    if (has_operation)
        verdict_unsupported(out, "The hello does not list the application %s.",
                            test->application->name);
    else
        verdict_unsupported(out, "The hello does not list the operation %s.",
                            operation_name(test->op));
    return false;
}

static void conclude(case_judge *judge, const test_case *test, const comparison *state, bool same,
                     verdict *out)
{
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
    conclude(judge, test, &state, compare_node(&state, message, value), out);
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
        conclude(judge, test, &state, compare_node(&state, expect->focus, value), out);
    } else if (!same_plain_value(expect->value, value)) {
        verdict_miss(out, "The %s is wrong.", expect->primitive);
        verdict_json(out->expected, sizeof out->expected, expect->value);
        verdict_json(out->actual, sizeof out->actual, value);
    }
}

static void judge_refusal(const test_case *test, const json_t *words, verdict *out)
{
    const expectation *expect = test->expectation;
    if (expect->refusable) {
        verdict_refusal(test, out);
        return;
    }
    if (expect->feature) {
        verdict_excuse(out, "The subject does without %s.", expect->feature);
        return;
    }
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

static bool repeats_focus(const test_case *test)
{
    const expectation *own = test->expectation, *control = test->control->expectation;
    return own->like_control && own->focus && control->focus &&
           own->focus->field == control->focus->field;
}

/* A subject with no multi-part messages can make nothing of one. */
static const tpeg_field *omitted_container(case_judge *judge, const test_case *test)
{
    comparison state = verdict_comparison(judge, test);
    for (size_t i = 0; i < test->expectation->item_count; i++) {
        const tpeg_node *container = message_management(test->expectation->items[i].node);
        if (container && compare_omits(&state, container->field->owner, container->field->name))
            return container->field;
    }
    return NULL;
}

void judge_reply(case_judge *judge, const test_case *test, const json_t *reply,
                 const verdict *control, verdict *out)
{
    const json_t *value = json_object_get(reply, "value");
    const json_t *lack = json_object_get(reply, "unsupported");
    bool is_open = test->requirement->level == LEVEL_ROBUSTNESS;
    *out = (verdict){.result = RESULT_PASS, .requirement = test->requirement};
    tpeg_arena_reset(&judge->arena);
    judge->reports_focus =
        test->control && control && control->result == RESULT_PASS && repeats_focus(test);
    if (lack)
        verdict_unsupported(out, "The subject says: %s",
                            json_is_string(lack) ? json_string_value(lack) : "");
    else if (!value)
        judge_refusal(test, json_object_get(reply, "refused"), out);
    else if (!is_open)
        judge_value(judge, test, value, out);
    const tpeg_field *container =
        out->result == RESULT_FAIL ? omitted_container(judge, test) : NULL;
    if (container)
        verdict_unsupported(out, "The subject does not report %s.", container->name);
    verdict_settle(judge, test, control, out);
    /* Surviving or refusing damage proves nothing of a subject that cannot read the plain form. */
    if (out->result == RESULT_PASS && (is_open || !value) && test->control && control &&
        control->result != RESULT_PASS)
        verdict_excuse(out, "Its control %s did not pass.", test->control->id);
}

static void judge_fault(const test_case *test, const subject_fault *fault, verdict *out)
{
    *out = (verdict){.requirement = test->requirement};
    verdict_miss(out, "%s", fault->reason);
    VERDICT_SET(out->expected, "no %s", fault_name(fault->kind));
    VERDICT_SET(out->actual, "%s", fault->signature);
    /* A bare signal, a hang or a flood says too little to join findings of different clauses. */
    if (fault->is_specific)
        VERDICT_SET(out->cause, "%s", fault->signature);
    else
        VERDICT_SET(out->cause, "%.60s: %.90s", fault->signature, test->requirement->id);
}

static command_output output_of(const subject_result *result)
{
    return (command_output){buffer_text(&result->output), result->output.size, result->exit_status,
                            result->complained};
}

void judge_result(case_judge *judge, const test_case *test, const subject_result *result,
                  const judged_control *control, verdict *out)
{
    const verdict *before = control ? &control->judged : NULL;
    command_output output = output_of(result),
                   plain = output_of(control ? &control->result : result);
    if (result->fault)
        judge_fault(test, result->fault, out);
    else if (!judge->hello)
        judge_output(judge, test, &output, before, control ? &plain : NULL, out);
    else if (judge_can_run(judge, test, out))
        judge_reply(judge, test, result->reply, before, out);
}
