#include <string.h>
#include <sys/utsname.h>

#include "base/buffer.h"
#include "base/memory.h"
#include "base/utf8.h"
#include "report/content.h"
#include "report/fields.h"
#include "report/visible.h"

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

/* The start of the character that holds a byte. A stray byte is a character of its own. */
static size_t character_start(const char *text, size_t size, size_t at)
{
    for (size_t back = 1; back <= 3 && back <= at; back++) {
        uint32_t character = 0;
        if (utf8_decode(text + at - back, size - at + back, &character) > back)
            return at - back;
    }
    return at;
}

static size_t character_end(const char *text, size_t size, size_t end)
{
    while (end < size && character_start(text, size, end) < end)
        end++;
    return end;
}

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* The output as it will be stored, with the mark in its place there. Escapes change the offsets, so
 * the three parts are escaped apart. One more than fits is taken of each, to show a cut. */
static void excerpt_around_mark(report_case *test, buffer *excerpt)
{
    static const char before_gap[] = "[…] ", after_gap[] = " […]";
    enum { MOST = REPORT_MAX_OUTPUT, ESCAPED = 8 * MOST, GAP = sizeof before_gap - 1 };
    const char *text = test->output;
    size_t size = test->output_size, from = character_start(text, size, (size_t)test->mark);
    size_t to = character_end(text, size, (size_t)test->mark + least(test->mark_size, MOST + 1));
    size_t start = character_start(text, size, from - least(from, MOST + 1));
    size_t end = character_end(text, size, least(size, to + MOST + 1));
    memory_arena scratch = {0};
    const char *before = visible_lines(&scratch, text + start, from - start, ESCAPED),
               *marked = visible_lines(&scratch, text + from, to - from, ESCAPED),
               *after = visible_lines(&scratch, text + to, end - to, ESCAPED);
    size_t head = strlen(before), body = strlen(marked), tail = strlen(after), skipped = 0;
    if (head + body + tail > MOST) {
        size_t room = MOST - 2 * GAP;
        body = character_start(marked, body, least(body, room - least(head, room / 4)));
        tail = marked[body] ? 0 : tail;
        room -= body;
        skipped = character_end(before, head, head - least(head, room - least(tail, room / 2)));
        tail = character_start(after, strlen(after), least(tail, room - (head - skipped)));
    }
    buffer_printf(excerpt, "%s%s", skipped ? before_gap : "", before + skipped);
    test->mark = excerpt->size;
    test->mark_size = body;
    buffer_printf(excerpt, "%.*s%.*s%s", (int)body, marked, (int)tail, after,
                  marked[body] || after[tail] ? after_gap : "");
    test->output = excerpt->data;
    test->output_size = excerpt->size;
    arena_free(&scratch);
}

/* A stored report may say anything, and a case that is no example loses its output. */
static bool keep_mark_if_in_output(report_case *test)
{
    if (!test->output || !test->mark_size || test->mark >= test->output_size ||
        test->mark_size > test->output_size - test->mark)
        test->mark = test->mark_size = 0;
    return test->mark_size > 0;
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
    if (keep_mark_if_in_output(&copy))
        excerpt_around_mark(&copy, &excerpt);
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
    for (size_t i = 0; i < rep->case_count; i++)
        keep_mark_if_in_output(&rep->cases[i]);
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
