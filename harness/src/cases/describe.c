#include "cases/describe.h"

#include "base/escape.h"
#include "base/memory.h"
#include "form/form.h"

#include <string.h>

static json_t *text(const char *words)
{
    return escape_json(words, strlen(words));
}

json_t *describe_document(const char *kind)
{
    return must(json_pack("{s:i, s:s, s:s}", "format", DESCRIBE_VERSION, "kind", kind, "tpegcheck",
                          TPEG_VERSION));
}

json_t *describe_requirement(const requirement *rule)
{
    return must(json_pack("{s:s, s:o, s:o, s:s, s:s, s:s, s:s*}", "id", rule->id, "clause",
                          text(rule->clause), "summary", text(rule->summary), "level",
                          level_name(rule->level), "basis", tpeg_basis_name(rule->basis), "binds",
                          rule->binds, "untestable", rule->untestable));
}

json_t *describe_case(const test_case *test)
{
    return must(json_pack("{s:s, s:o, s:s, s:s*, s:s, s:s*, s:b, s:b}", "id", test->id, "summary",
                          text(test->summary), "operation", operation_name(test->op), "application",
                          test->application ? test->application->name : NULL, "basis",
                          tpeg_basis_name(test->basis), "control",
                          test->control ? test->control->id : NULL, "exec", test->for_exec, "quick",
                          test->quick));
}

json_t *describe_case_fully(const suite *all, const test_case *test)
{
    json_t *whole = describe_document("case");
    json_object_update_new(whole, describe_case(test));
    json_object_set_new(whole, "requirement", describe_requirement(test->requirement));
    json_object_set_new(whole, "hex", hex_json(test->bytes, test->size));
    json_object_set_new(whole, "outcomes", case_outcomes(all, test));
    return whole;
}

void describe_print(json_t *value, FILE *out)
{
    json_dumpf(value, out, JSON_INDENT(1) | JSON_ENSURE_ASCII);
    fputc('\n', out);
    json_decref(value);
}

/* Each piece goes in behind its size, so that no two lists of pieces give the same input. */
static void add_piece(digest *state, const void *bytes, size_t size)
{
    const uint8_t length[] = {(uint8_t)(size >> 24), (uint8_t)(size >> 16), (uint8_t)(size >> 8),
                              (uint8_t)size};
    digest_add(state, length, sizeof length);
    if (size)
        digest_add(state, bytes, size);
}

void describe_digests(const suite *all, char of_suite[DIGEST_TEXT], char of_models[DIGEST_TEXT])
{
    digest *state = digest_new();
    for (size_t i = 0; i < suite_count(all); i++) {
        const test_case *test = suite_at(all, i);
        add_piece(state, test->id, strlen(test->id));
        add_piece(state, test->requirement->id, strlen(test->requirement->id));
        add_piece(state, test->bytes, test->size);
    }
    digest_finish(state, of_suite);
    describe_models_digest(suite_registry(all), of_models);
}

void describe_models_digest(const tpeg_registry *registry, char of_models[DIGEST_TEXT])
{
    digest *state = digest_new();
    for (size_t i = 0; i < tpeg_registry_count(registry); i++) {
        const tpeg_model *model = tpeg_registry_at(registry, i);
        add_piece(state, model->source, model->source_size);
    }
    digest_finish(state, of_models);
}

void describe_in_report(report *results, const requirement *rule)
{
    report_add_requirement(results, &(report_requirement){rule->id, rule->clause, rule->summary,
                                                          level_name(rule->level),
                                                          tpeg_basis_name(rule->basis), rule->binds,
                                                          rule->untestable});
}
