/* Finishes a report with the suite that its cases are of. */
#include <string.h>

#include "cases/describe.h"
#include "cases/profile.h"
#include "diagnosis/diagnosis.h"

static void explain(void *context, const report_case *entry, report_source *source)
{
    const suite *all = context;
    const test_case *test = suite_find(all, entry->id);
    if (!test)
        return;
    tpeg_reader sent = case_content_of(all, test).sent;
    *source = (report_source){.bytes = sent.at,
                              .size = tpeg_left(&sent),
                              .spans = case_spans(all, test),
                              .outcomes = case_outcomes(all, test)};
}

void diagnosis_finish(report *results, const report_header *header, const suite *all,
                      condition *causes)
{
    diagnose(results, all, header->scope.shards > 1, causes);
    report_finish(results, header, explain, (void *)all);
}

suite *diagnosis_restore_suite(const report_header *header, const tpeg_registry *registry)
{
    const report_scope *scope = &header->scope;
    char of_suite[DIGEST_TEXT], of_models[DIGEST_TEXT];
    describe_models_digest(registry, of_models);
    profile *claim =
        strcmp(of_models, header->run.models_digest) == 0 && scope->mode != REPORT_VALIDATE
            ? profile_restore(scope->profile, scope->feed,
                              (string_list){(const char **)scope->scids.items, scope->scids.count},
                              registry)
            : NULL;
    if (!claim)
        return NULL;
    suite *all = profile_suite(claim, registry);
    profile_free(claim);
    describe_digests(all, of_suite, of_models);
    if (strcmp(of_suite, header->run.suite_digest) == 0)
        return all;
    suite_free(all);
    return NULL;
}
