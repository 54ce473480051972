/* Chooses the misses that keep their bytes and output, and cuts those down to size.
 * A shard keeps more outputs, since the findings of the whole run may have other examples. */
#include <stdlib.h>

#include "report/content.h"
#include "report/fields.h"

enum {
    EXAMPLES_PER_FINDING = 3,
    FINDINGS_WITH_EVIDENCE = 200,
    MAX_SPANS = 256,
    SHARD_OUTPUTS = 4000
};

/* Keeps the part of the input around the fault. */
static void narrow(report_evidence *evidence)
{
    size_t fault = evidence->fault_span ? evidence->fault_span - 1 : 0;
    if (evidence->size > REPORT_MAX_BYTES) {
        uint64_t at = evidence->fault_span ? evidence->spans[fault].offset : 0;
        uint64_t reach = evidence->offset + REPORT_MAX_BYTES / 2;
        size_t skip = at > reach ? at - reach : 0;
        if (skip > evidence->size - REPORT_MAX_BYTES)
            skip = evidence->size - REPORT_MAX_BYTES;
        evidence->bytes += skip;
        evidence->offset += skip;
        evidence->size = REPORT_MAX_BYTES;
    }
    const report_span *spans = evidence->spans;
    size_t first = fault > MAX_SPANS / 2 ? fault - MAX_SPANS / 2 : 0;
    while (first < fault && spans[first].offset + spans[first].size <= evidence->offset)
        first++;
    size_t end = evidence->fault_span ? fault + 1 : first;
    while (end < evidence->span_count && end - first < MAX_SPANS &&
           spans[end].offset < evidence->offset + evidence->size)
        end++;
    evidence->spans += first;
    evidence->span_count = end - first;
    evidence->fault_span -= first;
}

static const char *text_at(const json_t *object, const char *key)
{
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

/* From 1, or 0. */
static size_t span_at_fault(const report_case *test, const report_span *spans, size_t count)
{
    if (!test->fault_byte && !test->occurrence_count)
        return 0;
    uint64_t at = test->fault_byte ? test->fault_byte - 1 : test->occurrences[0].offset;
    for (size_t i = 0; i < count; i++)
        if (at - spans[i].offset < spans[i].size)
            return i + 1;
    return 0;
}

static const report_evidence *keep_source(report *rep, const report_case *test,
                                          const report_source *source)
{
    memory_arena scratch = {0};
    size_t count = json_array_size(source->spans);
    report_span *spans = arena_array(&scratch, count, sizeof *spans);
    for (size_t i = 0; i < count; i++) {
        const json_t *span = json_array_get(source->spans, i);
        spans[i] = (report_span){(uint64_t)json_integer_value(json_object_get(span, "offset")),
                                 (uint64_t)json_integer_value(json_object_get(span, "size")),
                                 text_at(span, "path"), text_at(span, "meaning")};
    }
    report_evidence *evidence = arena_array(&rep->arena, 1, sizeof *evidence);
    *evidence = (report_evidence){.bytes = source->bytes,
                                  .size = source->size,
                                  .offset = source->offset,
                                  .spans = spans,
                                  .span_count = count,
                                  .fault_span = span_at_fault(test, spans, count),
                                  .outcomes = source->outcomes};
    narrow(evidence);
    fields_own(&rep->arena, &evidence_layout, evidence);
    arena_free(&scratch);
    return evidence;
}

static void ask(report *rep, report_case *test, report_explainer *explain, void *context)
{
    report_source source = {0};
    explain(context, test, &source);
    if (source.size || source.outcomes)
        test->evidence = keep_source(rep, test, &source);
    json_decref(source.spans);
    json_decref(source.outcomes);
}

static int compare_examples(const void *left, const void *right)
{
    return compare_simplicity(((const report_finding *)left)->cases[0],
                              ((const report_finding *)right)->cases[0]);
}

/* The simplest miss that is past the limit on findings, or NULL. */
static const report_case *first_without_evidence(report *rep)
{
    const report_summary *summary = &rep->summary;
    if (summary->finding_count <= FINDINGS_WITH_EVIDENCE)
        return NULL;
    report_finding *findings =
        arena_copy(&rep->arena, summary->findings, summary->finding_count, sizeof *findings);
    qsort(findings, summary->finding_count, sizeof *findings, compare_examples);
    return findings[FINDINGS_WITH_EVIDENCE].cases[0];
}

void collect_evidence(report *rep, report_explainer *explain, void *context)
{
    const report_case *limit = first_without_evidence(rep);
    size_t spare = 0;
    for (size_t i = 0; i < rep->summary.finding_count; i++) {
        const report_finding *finding = &rep->summary.findings[i];
        for (size_t k = 0; k < finding->count; k++) {
            report_case *test = &rep->cases[finding->cases[k] - rep->cases];
            if (k >= EXAMPLES_PER_FINDING || (limit && compare_simplicity(test, limit) >= 0)) {
                test->evidence = NULL;
                if (rep->header.scope.shards && !test->follows_control && spare++ < SHARD_OUTPUTS)
                    continue;
                test->output = "";
                test->output_size = 0;
            } else if (explain) {
                ask(rep, test, explain, context);
            }
        }
    }
}
