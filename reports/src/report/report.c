#include <string.h>
#include <sys/utsname.h>

#include "base/buffer.h"
#include "base/memory.h"
#include "report/content.h"
#include "report/fault_span.h"
#include "report/fields.h"

report *report_new(void)
{
    report *rep = xcalloc(1, sizeof *rep);
    rep->requirement_places = must(json_object());
    return rep;
}

void report_free(report *rep)
{
    if (!rep)
        return;
    arena_free(&rep->arena);
    json_decref(rep->requirement_places);
    free(rep->requirements);
    free(rep->cases);
    free(rep->inputs);
    free(rep);
}

const report_requirement *requirement_named(const report *rep, const char *id)
{
    const json_t *place = json_object_get(rep->requirement_places, id);
    return place ? &rep->requirements[json_integer_value(place)] : NULL;
}

void report_add_requirement(report *rep, const report_requirement *requirement)
{
    report_requirement copy = *requirement;
    fields_own(&rep->arena, &requirement_layout, &copy);
    if (requirement_named(rep, copy.id))
        return;
    rep->requirements =
        xgrow(rep->requirements, rep->requirement_count, &rep->requirement_capacity, sizeof copy);
    if (json_object_set_new(rep->requirement_places, copy.id,
                            json_integer((json_int_t)rep->requirement_count)) != 0)
        out_of_memory();
    rep->requirements[rep->requirement_count++] = copy;
}

/* Long output loses its middle, which is where a dump tool prints the wrong value. */
static void centre_output(report_case *test, buffer *excerpt)
{
    enum { REACH = REPORT_MAX_OUTPUT / 4 }; /* it leaves room for escapes */
    const char *wrong = test->output_size > REPORT_MAX_OUTPUT ? fault_find_in_output(test) : NULL;
    if (!wrong)
        return;
    size_t at = (size_t)(wrong - test->output);
    size_t from = at > REACH ? at - REACH : 0;
    size_t to = at + REACH < test->output_size ? at + REACH : test->output_size;
    buffer_puts(excerpt, from ? "[…] " : "");
    buffer_add(excerpt, test->output + from, to - from);
    buffer_puts(excerpt, to < test->output_size ? " […]" : "");
    test->output = excerpt->data;
    test->output_size = excerpt->size;
}

void report_add_case(report *rep, const report_case *test)
{
    report_case copy = *test;
    if (!is_miss(test))
        copy = (report_case){.id = test->id,
                             .index = test->index,
                             .requirement = test->requirement,
                             .result = test->result,
                             .in_baseline = test->in_baseline,
                             .passed_in_baseline = test->passed_in_baseline,
                             .role = test->role,
                             .reason_kind = test->reason_kind,
                             .reason = test->result == REPORT_PASS ? NULL : test->reason};
    if (copy.occurrence_count > REPORT_MAX_OCCURRENCES)
        copy.occurrence_count = REPORT_MAX_OCCURRENCES;
    buffer excerpt = {0};
    centre_output(&copy, &excerpt);
    fields_own(&rep->arena, &case_layout, &copy);
    buffer_free(&excerpt);
    rep->cases = xgrow(rep->cases, rep->case_count, &rep->case_capacity, sizeof copy);
    rep->cases[rep->case_count++] = copy;
}

void report_add_input(report *rep, const report_input *input)
{
    report_input copy = *input;
    fields_own(&rep->arena, &input_layout, &copy);
    rep->inputs = xgrow(rep->inputs, rep->input_count, &rep->input_capacity, sizeof copy);
    rep->inputs[rep->input_count++] = copy;
}

static int compare_places(const void *left, const void *right)
{
    const report_case *a = left;
    const report_case *b = right;
    return a->index != b->index ? ORDER(a->index, b->index) : strcmp(a->id, b->id);
}

report_case *report_cases(report *rep, size_t *count)
{
    if (rep->case_count)
        qsort(rep->cases, rep->case_count, sizeof *rep->cases, compare_places);
    *count = rep->case_count;
    return rep->cases;
}

const char *report_keep(report *rep, const char *text)
{
    report_case holder = {.finding = text};
    fields_own(&rep->arena, &case_layout, &holder);
    return holder.finding;
}

/* A result must not be lost because its requirement was never added. */
static void add_missing_requirements(report *rep)
{
    for (size_t i = 0; i < rep->case_count; i++) {
        const char *id = rep->cases[i].requirement;
        if (!requirement_named(rep, id))
            report_add_requirement(
                rep, &(report_requirement){.id = id, .clause = "Other", .summary = id});
    }
}

void report_finish(report *rep, const report_header *header, report_explainer *explain,
                   void *context)
{
    rep->header = *header;
    fields_own(&rep->arena, &header_layout, &rep->header);
    report_cases(rep, &rep->case_count);
    add_missing_requirements(rep);
    complete_older_cases(rep);
    derive_standards(rep);
    derive_tallies(rep);
    derive_findings(rep);
    derive_verdicts(rep);
    derive_untested(rep);
    collect_evidence(rep, explain, context);
}

json_t *index_cases(const report *rep, const char **repeated)
{
    json_t *places = must(json_object());
    *repeated = NULL;
    for (size_t i = 0; i < rep->case_count; i++) {
        const char *id = rep->cases[i].id;
        if (json_object_get(places, id))
            *repeated = id;
        if (json_object_set_new(places, id, json_integer((json_int_t)i)) != 0)
            out_of_memory();
    }
    return places;
}

bool report_succeeded(const report *rep)
{
    return rep->summary.success;
}

const report_summary *report_summary_of(const report *rep)
{
    return &rep->summary;
}

char *report_host(void)
{
    struct utsname system = {0};
    uname(&system);
    return xprintf("%s (%s %s)", system.nodename, system.sysname, system.machine);
}
