/* The judge itself, and the way from a result of any kind to its verdict. */
#include <string.h>

#include "base/memory.h"
#include "cases/excess.h"
#include "judge/command/lesson.h"
#include "judge/command/output.h"
#include "judge/verdict.h"

case_judge *judge_new(const suite *all, const json_t *hello, const profile *given, bool strict)
{
    const tpeg_registry *registry = suite_registry(all);
    case_judge *judge = xcalloc(1, sizeof *judge);
    *judge = (case_judge){.all = all,
                          .hello = hello ? must(json_deep_copy(hello)) : NULL,
                          .strict = strict,
                          .claim = profile_join(given, hello, registry),
                          .field_claims = xcalloc(tpeg_registry_field_count(registry) + 1, 1),
                          .json = {.registry = registry, .plain = true}};
    if (!hello) {
        judge->book = lessons_new(all);
        judge->field_sights = xcalloc(tpeg_registry_field_count(registry) + 1, 1);
        judge->has_shown = xcalloc(suite_count(all) + 1, sizeof *judge->has_shown);
    }
    return judge;
}

void judge_free(case_judge *judge)
{
    if (!judge)
        return;
    json_decref(judge->hello);
    if (!judge->is_pupil) {
        lessons_free(judge->book);
        free(judge->has_shown);
    }
    profile_free(judge->claim);
    free(judge->field_claims);
    free(judge->field_sights);
    form_free(&judge->json);
    arena_free(&judge->words);
    tpeg_arena_free(&judge->arena);
    tpeg_writer_free(&judge->bytes);
    free(judge);
}

const profile *judge_claim(const case_judge *judge)
{
    return judge->claim;
}

bool judge_can_run(case_judge *judge, const test_case *test, verdict *out)
{
    tpeg_arena_reset(&judge->words.blocks);
    const char *excluded = profile_excludes(judge->claim, test, &judge->words);
    const char *application = test->application ? test->application->name : NULL;
    bool has_operation = judge->hello ? json_lists(json_object_get(judge->hello, "operations"),
                                                   operation_name(test->op))
                                      : test->op == OP_DECODE_STREAM;
    if (!excluded && has_operation &&
        (!application || !judge->hello ||
         json_lists(json_object_get(judge->hello, "applications"), application)))
        return true;
    out->requirement = test->requirement;
    lack_kind lack = profile_binds(judge->claim, test) ? LACK_DECLINED : LACK_NOT_CLAIMED;
    if (excluded)
        verdict_unsupported(out, lack, "The profile does not claim %s.", excluded);
    else if (has_operation)
        verdict_unsupported(out, lack, "The adapter does not claim the application %s.",
                            application);
    else
        verdict_unsupported(out, lack, "The adapter does not claim the operation %s.",
                            operation_name(test->op));
    verdict_enforce(judge, test, out);
    verdict_settle(judge, test, NULL, out);
    return false;
}

void judge_spared(case_judge *judge, const test_case *test, const verdict *gate, verdict *out)
{
    *out = (verdict){.requirement = test->requirement};
    verdict_unsupported(out, gate->lack, "%s", gate->reason);
    verdict_enforce(judge, test, out);
    verdict_settle(judge, test, NULL, out);
}

string_list judge_fields(const case_judge *judge, bool shown, memory_arena *words)
{
    const tpeg_registry *registry = suite_registry(judge->all);
    string_list names = {
        (const char **)arena_array(words, tpeg_registry_field_count(registry), sizeof *names.items),
        0};
    field_cursor cursor = {0};
    for (const tpeg_field *field;
         !judge->hello && (field = registry_next_field(registry, &cursor));)
        if (judge->field_sights[field->serial] == (shown ? FIELD_SEEN : FIELD_UNSEEN) &&
            field->owner && field->owner->model &&
            names.count < tpeg_registry_field_count(registry))
            names.items[names.count++] = arena_format(words, "%s.%s.%s", field->owner->model->name,
                                                      field->owner->name, field->name);
    return names;
}

void judge_relearn(case_judge *judge)
{
    lessons_forget(judge->book);
}

void judge_share(case_judge *pupil, const case_judge *teacher)
{
    lessons_free(pupil->book);
    free(pupil->has_shown);
    pupil->book = teacher->book;
    pupil->has_shown = teacher->has_shown;
    pupil->is_pupil = true;
}

void judge_witness(case_judge *judge, const test_case *test, const subject_result *result)
{
    output_record_add(lessons_record(judge->book), test, result);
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

static void judge_command(case_judge *judge, const test_case *test, const subject_result *result,
                          const judged_control *control, verdict *out)
{
    test_case relaxed;
    tpeg_arena_reset(&judge->arena);
    output_judge(judge, test, result, control, out);
    if (out->result != RESULT_PASS && test->control &&
        excess_relax(test, &judge->claim->limits, &judge->arena, &relaxed)) {
        output_judge(judge, &relaxed, result, control, out);
        if (out->result == RESULT_PASS ? !test->expectation->is_past_limit
                                       : !case_has_content(&relaxed))
            verdict_unsupported(out, LACK_NOT_CLAIMED,
                                "The case is past a limit that the profile states.");
    }
}

/* What is not claimed earns no credit, and text in a table that is not claimed no blame. */
static void keep_to_claim(case_judge *judge, const test_case *test, verdict *out)
{
    if (judge->claim->source != PROFILE_FILE)
        return;
    bool has_passed = out->result == RESULT_PASS;
    if (!has_passed && profile_table(judge->claim, case_character_table(test)) != CLAIM_NO)
        return;
    const char *unclaimed = profile_leaves_out(judge->claim, test, &judge->words);
    if (!unclaimed)
        return;
    shown_fields shown = out->shown;
    verdict_unsupported(out, LACK_NOT_CLAIMED, "The profile does not claim %s.", unclaimed);
    out->reads_on = has_passed;
    out->shown = shown;
}

void judge_result(case_judge *judge, const test_case *test, const subject_result *result,
                  const judged_control *control, verdict *out)
{
    if (result->fault) {
        judge_fault(test, result->fault, out);
        return;
    }
    if (!judge_can_run(judge, test, out))
        return;
    if (judge->hello)
        judge_reply(judge, test, result->reply, control ? &control->judged : NULL, out);
    else
        judge_command(judge, test, result, control, out);
    keep_to_claim(judge, test, out);
}
