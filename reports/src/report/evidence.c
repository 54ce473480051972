/* Chooses the misses that keep their bytes and output, and cuts those down to size.
 *
 * A miss is chosen if few others are simpler. That count can only fall in a shard, so each shard
 * holds all that the whole run would choose for the same findings. A shard keeps more outputs,
 * since the findings of the whole run may have other examples. */
#include <stdlib.h>

#include "base/memory.h"
#include "report/content.h"
#include "report/fields.h"

enum {
    EXAMPLES_PER_FINDING = 3,
    FINDINGS_WITH_EVIDENCE = 200,
    MAX_SPANS = 256,
    MISSES_WITH_BYTES = 2000,
    BRIEF_BYTES = 256,
    SHARD_OUTPUTS = 4000
};

/* Keeps the part of the input around the fault. */
static void narrow(report_evidence *evidence, size_t max_bytes, size_t max_spans)
{
    size_t fault = evidence->fault_span ? evidence->fault_span - 1 : 0;
    if (evidence->size > max_bytes) {
        uint64_t at = evidence->fault_span ? evidence->spans[fault].offset : 0;
        uint64_t reach = evidence->offset + max_bytes / 2;
        size_t skip = at > reach ? at - reach : 0;
        if (skip > evidence->size - max_bytes)
            skip = evidence->size - max_bytes;
        evidence->bytes += skip;
        evidence->offset += skip;
        evidence->size = max_bytes;
    }
    const report_span *spans = evidence->spans;
    size_t first = fault > max_spans / 2 ? fault - max_spans / 2 : 0;
    while (first < fault && spans[first].offset + spans[first].size <= evidence->offset)
        first++;
    size_t end = evidence->fault_span ? fault + 1 : first;
    while (end < evidence->span_count && end - first < max_spans &&
           spans[end].offset < evidence->offset + evidence->size)
        end++;
    evidence->spans = first ? spans + first : spans;
    evidence->span_count = end - first;
    evidence->fault_span -= first;
}

/* The fields take ten times the room of the bytes, so only the one at fault stays. */
static void abridge(report_evidence *evidence)
{
    if (evidence->fault_span > evidence->span_count)
        evidence->fault_span = 0;
    narrow(evidence, BRIEF_BYTES, 0);
    evidence->outcomes = NULL;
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
                                          const report_source *source, bool in_full)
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
    narrow(evidence, REPORT_MAX_BYTES, MAX_SPANS);
    if (!in_full)
        abridge(evidence);
    fields_own(&rep->arena, &evidence_layout, evidence);
    arena_free(&scratch);
    return evidence;
}

static void keep_evidence(report *rep, report_case *test, bool in_full, report_explainer *explain,
                          void *context)
{
    report_source source = {0};
    if (explain)
        explain(context, test, &source);
    if (source.size || (source.outcomes && in_full)) {
        test->evidence = keep_source(rep, test, &source, in_full);
    } else if (test->evidence && !in_full) {
        report_evidence *stored = arena_copy(&rep->arena, test->evidence, 1, sizeof *stored);
        abridge(stored);
        test->evidence = stored->size ? stored : NULL;
    }
    json_decref(source.spans);
    json_decref(source.outcomes);
}

static int compare_misses(const void *left, const void *right)
{
    return compare_simplicity(*(const report_case *const *)left,
                              *(const report_case *const *)right);
}

/* The simplest miss past `limit` among the first `depth` of each finding, or NULL. */
static const report_case *first_past(const report *rep, size_t limit, size_t depth)
{
    const report_case **misses = xcalloc(rep->case_count + 1, sizeof(report_case *));
    size_t count = 0;
    for (size_t i = 0; i < rep->summary.finding_count; i++)
        for (size_t k = 0; k < rep->summary.findings[i].count && k < depth; k++)
            misses[count++] = rep->summary.findings[i].cases[k];
    qsort(misses, count, sizeof(report_case *), compare_misses);
    const report_case *first = count > limit ? misses[limit] : NULL;
    free(misses);
    return first;
}

static bool is_before(const report_case *test, const report_case *limit)
{
    return !limit || compare_simplicity(test, limit) < 0;
}

void collect_evidence(report *rep, report_explainer *explain, void *context)
{
    const report_case *past_examples = first_past(rep, FINDINGS_WITH_EVIDENCE, 1);
    const report_case *past_bytes = first_past(rep, MISSES_WITH_BYTES, SIZE_MAX);
    size_t spare = 0;
    for (size_t i = 0; i < rep->summary.finding_count; i++) {
        const report_finding *finding = &rep->summary.findings[i];
        for (size_t k = 0; k < finding->count; k++) {
            report_case *test = &rep->cases[finding->cases[k] - rep->cases];
            bool in_full = k < EXAMPLES_PER_FINDING && is_before(test, past_examples);
            if (in_full || is_before(test, past_bytes))
                keep_evidence(rep, test, in_full, explain, context);
            else
                test->evidence = NULL;
            if (in_full ||
                (rep->header.scope.shards && !test->follows_control && spare++ < SHARD_OUTPUTS))
                continue;
            test->output = "";
            test->output_size = test->mark = test->mark_size = 0;
        }
    }
}
