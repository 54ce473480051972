/* report.json, with one line for each requirement and case, so that two reports diff well. */
#include "base/buffer.h"
#include "base/escape.h"
#include "base/json_writer.h"
#include "base/memory.h"
#include "report/fields.h"
#include "report/words.h"

/* Takes over the value. */
static void put(json_t *value, size_t flags, buffer *line, FILE *out)
{
    buffer_truncate(line, 0);
    json_write_with(line, must(value), flags);
    buffer safe = {0};
    escape_json_text(&safe, line->data, line->size);
    fwrite(safe.data, 1, safe.size, out);
    buffer_free(&safe);
    json_decref(value);
}

static void put_list(const char *key, const report *rep, json_t *(*item)(const report *, size_t),
                     size_t count, FILE *out)
{
    buffer line = {0};
    fprintf(out, ",\n\"%s\": [", key);
    for (size_t i = 0; i < count; i++) {
        fputs(i ? ",\n" : "\n", out);
        put(item(rep, i), JSON_COMPACT, &line, out);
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

static json_t *standing_to_json(report_standing standing)
{
    static const char *const names[] = {[STANDING_MET] = "met",
                                        [STANDING_FAILED] = "failed",
                                        [STANDING_WARNED] = "warned",
                                        [STANDING_MOSTLY_UNJUDGED] = "mostly-not-judged",
                                        [STANDING_ROBUSTNESS_ONLY] = "robustness-only",
                                        [STANDING_UNJUDGED] = "not-judged",
                                        [STANDING_OUT_OF_SCOPE] = "out-of-scope",
                                        [STANDING_NOT_TESTED] = "not-tested"};
    return json_string(names[standing]);
}

/* The count that is out of scope stands beside the totals, so that they still add up. */
static json_t *with_totals(json_t *object, report_tally tally)
{
    json_object_set_new(must(object), "totals", tally_to_json(tally));
    if (tally.out_of_scope)
        json_object_set_new(object, "outOfScope", json_integer((json_int_t)tally.out_of_scope));
    return object;
}

static json_t *add_row(json_t *array, json_t *row, report_tally tally)
{
    json_object_set_new(with_totals(row, tally), "standing", standing_to_json(row_standing(tally)));
    if (json_array_append_new(array, row) != 0)
        out_of_memory();
    return row;
}

static json_t *standards_to_json(const report_summary *summary)
{
    json_t *array = must(json_array());
    for (size_t i = 0; i < summary->standard_count; i++) {
        const report_standard *standard = &summary->standards[i];
        json_t *row =
            add_row(array,
                    json_pack("{ss ss sI}", "part", standard->part, "title", standard->title,
                              "requirements", (json_int_t)standard->count),
                    standard->tally);
        if (standard->shared)
            json_object_set_new(row, "shared", json_true());
    }
    return array;
}

static json_t *roles_to_json(const report_summary *summary)
{
    json_t *array = must(json_array());
    for (size_t i = 0; i < summary->role_count; i++) {
        const report_role_total *role = &summary->roles[i];
        add_row(array, json_pack("{ss ss}", "role", role_names[role->role], "title", role->title),
                role->tally);
    }
    return array;
}

static void add_reasons(json_t *array, const report_reasons *reasons, bool out_of_scope)
{
    for (size_t i = 0; i < reasons->count; i++)
        json_array_append_new(array,
                              must(json_pack("{ss sI so*}", "reason", reasons->items[i].text,
                                             "count", (json_int_t)reasons->items[i].count,
                                             "outOfScope", out_of_scope ? json_true() : NULL)));
}

static json_t *lab_to_json(memory_arena *scratch, const report *rep)
{
    static const char *const verdicts[] = {[LAB_PASS] = "pass",
                                           [LAB_LIMITED] = "limited",
                                           [LAB_INCONCLUSIVE] = "inconclusive",
                                           [LAB_FAIL] = "fail"};
    const report_summary *summary = &rep->summary;
    json_t *lab = must(json_pack("{ss ss ss ss}", "verdict", verdicts[summary->lab], "label",
                                 summary->lab_label, "text", summary->lab_text, "scope",
                                 say_scope(scratch, rep)));
    for (size_t i = 0; i < NOTES; i++) {
        verdict_note note = say_note(rep, i);
        if (note.sentences.count || i == NOTE_LIMITS)
            json_object_set_new(lab, note.key, strings_to_json(note.sentences));
    }
    return lab;
}

static json_t *summary_to_json(memory_arena *scratch, const report *rep)
{
    const report_summary *summary = &rep->summary;
    json_t *ci = json_pack("{sb ss sI so so*}", "success", summary->success, "text",
                           summary->success_text, "knownFailures", (json_int_t)summary->known,
                           "noLongerFailing", strings_to_json(summary->healed), "noLongerJudged",
                           summary->lost.count ? strings_to_json(summary->lost) : NULL);
    json_t *object = with_totals(json_pack("{so so}", "lab", lab_to_json(scratch, rep), "ci", ci),
                                 summary->totals);
    json_t *reasons = must(json_array());
    add_reasons(reasons, &summary->unjudged, false);
    add_reasons(reasons, &summary->out_of_scope, true);
    if (summary->role_count)
        json_object_set_new(object, "roles", roles_to_json(summary));
    json_object_set_new(object, "standards", standards_to_json(summary));
    json_object_set_new(object, "unsupported", reasons);
    return object;
}

static json_t *finding_to_json(const report *rep, size_t place)
{
    const report_finding *finding = &rep->summary.findings[place];
    memory_arena scratch = {0};
    json_t *ids = must(json_array());
    for (size_t i = 0; i < finding->count; i++)
        json_array_append_new(ids, must(json_string_nocheck(finding->cases[i]->id)));
    json_t *object = json_pack(
        "{ss ss ss ss sI sI so}", "title", finding->title, "requirement", finding->requirement->id,
        "label", say_gravity(finding), "extent", say_extent(&scratch, rep, finding), "failures",
        (json_int_t)finding->failures, "knownFailures", (json_int_t)finding->known, "cases", ids);
    arena_free(&scratch);
    return object;
}

static json_t *input_to_json(const report *rep, size_t place)
{
    return fields_to_json(&input_layout, &rep->inputs[place]);
}

static json_t *requirement_to_json(const report *rep, size_t place)
{
    json_t *object = fields_to_json(&requirement_layout, &rep->requirements[place]);
    json_object_set_new(object, "standing",
                        standing_to_json(requirement_standing(rep->summary.by_requirement[place])));
    return object;
}

static json_t *case_to_json(const report *rep, size_t place)
{
    return fields_to_json(&case_layout, &rep->cases[place]);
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
    put_list("findings", rep, finding_to_json, rep->summary.finding_count, out);
    put_list("inputs", rep, input_to_json, rep->input_count, out);
    put_list("requirements", rep, requirement_to_json, rep->requirement_count, out);
    put_list("cases", rep, case_to_json, rep->case_count, out);
    fputs("\n}\n", out);
    json_decref(head);
    buffer_free(&line);
    arena_free(&scratch);
}
