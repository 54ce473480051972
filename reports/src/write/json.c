/* report.json, with one line for each requirement and case, so that two reports diff well. */
#include "base/buffer.h"
#include "base/json_writer.h"
#include "base/memory.h"
#include "report/fields.h"
#include "report/words.h"

/* Takes over the value. */
static void put(json_t *value, size_t flags, buffer *line, FILE *out)
{
    buffer_truncate(line, 0);
    json_write_with(line, must(value), flags);
    fwrite(line->data, 1, line->size, out);
    json_decref(value);
}

static void put_list(const char *key, const record_layout *layout, const void *records,
                     size_t count, FILE *out)
{
    buffer line = {0};
    fprintf(out, ",\n\"%s\": [", key);
    for (size_t i = 0; i < count; i++) {
        fputs(i ? ",\n" : "\n", out);
        put(fields_to_json(layout, (const char *)records + i * layout->size), JSON_COMPACT, &line,
            out);
    }
    fputs("\n]", out);
    buffer_free(&line);
}

static json_t *tally_to_json(report_tally tally)
{
    json_t *object = must(json_object());
    for (size_t i = 0; i < REPORT_RESULTS; i++)
        json_object_set_new(object, result_names[i], json_integer((json_int_t)tally.of[i]));
    return object;
}

static json_t *standards_to_json(const report_summary *summary)
{
    json_t *array = must(json_array());
    for (size_t i = 0; i < summary->standard_count; i++) {
        const report_standard *standard = &summary->standards[i];
        json_array_append_new(
            array, must(json_pack("{ss ss sI so}", "part", standard->part, "title", standard->title,
                                  "requirements", (json_int_t)standard->count, "totals",
                                  tally_to_json(standard->tally))));
    }
    return array;
}

static json_t *reasons_to_json(const report_summary *summary)
{
    json_t *array = must(json_array());
    for (size_t i = 0; i < summary->reason_count; i++)
        json_array_append_new(array,
                              must(json_pack("{ss sI}", "reason", summary->reasons[i].text, "count",
                                             (json_int_t)summary->reasons[i].count)));
    return array;
}

static json_t *summary_to_json(memory_arena *scratch, const report *rep)
{
    static const char *const verdicts[] = {[LAB_PASS] = "pass",
                                           [LAB_LIMITED] = "limited",
                                           [LAB_INCONCLUSIVE] = "inconclusive",
                                           [LAB_FAIL] = "fail"};
    const report_summary *summary = &rep->summary;
    json_t *lab = json_pack("{ss ss ss ss so}", "verdict", verdicts[summary->lab], "label",
                            summary->lab_label, "text", summary->lab_text, "scope",
                            say_scope(scratch, rep), "limits", strings_to_json(summary->limits));
    json_t *ci = json_pack("{sb ss sI so}", "success", summary->success, "text",
                           summary->success_text, "knownFailures", (json_int_t)summary->known,
                           "noLongerFailing", strings_to_json(summary->healed));
    return json_pack("{so so so so so}", "lab", lab, "ci", ci, "totals",
                     tally_to_json(summary->totals), "standards", standards_to_json(summary),
                     "unsupported", reasons_to_json(summary));
}

static void put_findings(memory_arena *scratch, const report *rep, FILE *out)
{
    buffer line = {0};
    fputs(",\n\"findings\": [", out);
    for (size_t i = 0; i < rep->summary.finding_count; i++) {
        const report_finding *finding = &rep->summary.findings[i];
        json_t *ids = must(json_array());
        for (size_t k = 0; k < finding->count; k++)
            json_array_append_new(ids, must(json_string_nocheck(finding->cases[k]->id)));
        fputs(i ? ",\n" : "\n", out);
        put(json_pack("{ss ss sI sI so}", "label", say_gravity(finding), "extent",
                      say_extent(scratch, rep, finding), "failures", (json_int_t)finding->failures,
                      "knownFailures", (json_int_t)finding->known, "cases", ids),
            JSON_COMPACT, &line, out);
    }
    fputs("\n]", out);
    buffer_free(&line);
}

void report_write_json(const report *rep, FILE *out)
{
    memory_arena scratch = {0};
    buffer line = {0};
    json_t *head = must(fields_to_json(&header_layout, &rep->header));
    json_object_set_new(head, "summary", must(summary_to_json(&scratch, rep)));
    fprintf(out, "{\n\"format\": \"%s\",\n\"version\": %d", REPORT_FORMAT, REPORT_VERSION);
    const char *key;
    json_t *value;
    json_object_foreach(head, key, value)
    {
        fprintf(out, ",\n\"%s\": ", key);
        put(json_incref(value), JSON_INDENT(2), &line, out);
    }
    put_findings(&scratch, rep, out);
    put_list("inputs", &input_layout, rep->inputs, rep->input_count, out);
    put_list("requirements", &requirement_layout, rep->requirements, rep->requirement_count, out);
    put_list("cases", &case_layout, rep->cases, rep->case_count, out);
    fputs("\n}\n", out);
    json_decref(head);
    buffer_free(&line);
    arena_free(&scratch);
}
