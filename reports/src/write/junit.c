/* JUnit XML: a suite for each row of results, a class for each requirement. It fails exactly when
 * the CI verdict does, so a known failure is skipped and a warning passes. */
#include <inttypes.h>

#include "report/membership.h"
#include "report/visible.h"
#include "report/words.h"
#include "write/capture.h"
#include "write/forms.h"

typedef enum { PASSED, FAILED, SKIPPED, OUTCOMES } outcome;

static outcome outcome_of_result(report_result result)
{
    return result == REPORT_FAIL ? FAILED : result == REPORT_UNSUPPORTED ? SKIPPED : PASSED;
}

static outcome outcome_of(const report_case *test)
{
    if (test->in_baseline)
        return test->result == REPORT_FAIL ? SKIPPED : FAILED;
    return is_lost(test) ? FAILED : outcome_of_result(test->result);
}

static void put_attribute(const char *name, const char *value, FILE *out)
{
    putc(' ', out);
    fputs(name, out);
    fputs("=\"", out);
    put_markup(value, out);
    putc('"', out);
}

static void put_counts(const size_t counts[OUTCOMES], FILE *out)
{
    fprintf(out, " tests=\"%zu\" failures=\"%zu\" errors=\"0\"",
            counts[PASSED] + counts[FAILED] + counts[SKIPPED], counts[FAILED]);
}

static void put_miss(const report *rep, const report_finding *finding, const report_case *test,
                     FILE *out)
{
    memory_arena scratch = {0};
    captured_text text;
    const text_printer printer = {.out = capture_begin(&text), .scratch = &scratch};
    print(&printer, INK_PLAIN, "%s%s\n", test->result == REPORT_WARN ? "Warning: " : "",
          finding->title);
    print_miss(&printer, rep, finding, test, 0);
    put_markup(capture_end(&text), out);
    free(text.text);
    arena_free(&scratch);
}

static void put_result(const report *rep, const report_finding *finding, const report_case *test,
                       FILE *out)
{
    if (test->in_baseline && test->result != REPORT_FAIL) {
        fputs("<failure type=\"baseline\" message=\"The baseline lists this case, but it did not "
              "fail.\">Remove it from the baseline, or run with --update-baseline.</failure>",
              out);
    } else if (is_lost(test)) {
        fputs(
            "<failure type=\"baseline\" message=\"This case passed when the baseline was written, "
            "and is no longer judged.\">",
            out);
        put_markup(test->reason, out);
        fputs("</failure>", out);
    } else if (outcome_of(test) == SKIPPED) {
        fprintf(out, "<skipped message=\"%s: ",
                test->in_baseline       ? "Known failure"
                : is_out_of_scope(test) ? "Out of scope"
                                        : "Unsupported");
        put_markup(test->reason, out);
        fputs("\"/>", out);
    } else if (test->result == REPORT_WARN) {
        fputs("<system-out>", out);
        put_miss(rep, finding, test, out);
        fputs("</system-out>", out);
    } else {
        fputs("<failure", out);
        put_attribute("type", finding->requirement->id, out);
        put_attribute("message", finding->title, out);
        putc('>', out);
        put_miss(rep, finding, test, out);
        fputs("</failure>", out);
    }
}

static void put_case(const report *rep, const report_finding *finding, const report_case *test,
                     FILE *out)
{
    fputs("<testcase", out);
    put_attribute("classname", test->requirement, out);
    put_attribute("name", test->id, out);
    if (test->result == REPORT_PASS && !test->in_baseline) {
        fputs("/>\n", out);
        return;
    }
    putc('>', out);
    put_result(rep, finding, test, out);
    fputs("</testcase>\n", out);
}

static void open_suite(const char *name, const size_t counts[OUTCOMES], FILE *out)
{
    fputs("<testsuite", out);
    put_attribute("name", name, out);
    put_counts(counts, out);
    fprintf(out, " skipped=\"%zu\">\n", counts[SKIPPED]);
}

static void put_property(const char *name, const char *value, FILE *out)
{
    fputs("<property", out);
    put_attribute("name", name, out);
    put_attribute("value", value, out);
    fputs("/>", out);
}

typedef struct {
    size_t requirement; /* its place */
    const report_case *test;
} entry;

static int compare_entries(const void *left, const void *right)
{
    const entry *a = left;
    const entry *b = right;
    return a->requirement != b->requirement ? ORDER(a->requirement, b->requirement)
                                            : ORDER(a->test, b->test);
}

static void put_standards(memory_arena *scratch, const report *rep, FILE *out)
{
    const report_finding **findings = findings_by_case(scratch, rep);
    entry *entries = arena_array(scratch, rep->case_count, sizeof *entries);
    for (size_t i = 0; i < rep->case_count; i++) {
        const report_case *test = &rep->cases[i];
        entries[i] =
            (entry){(size_t)(requirement_named(rep, test->requirement) - rep->requirements), test};
    }
    qsort(entries, rep->case_count, sizeof *entries, compare_entries);
    for (size_t i = 0; i < rep->summary.standard_count; i++) {
        const report_standard *standard = &rep->summary.standards[i];
        size_t count = tally_total(standard->tally);
        if (!count)
            continue;
        size_t counts[OUTCOMES] = {0};
        for (size_t k = 0; k < count; k++)
            counts[outcome_of(entries[k].test)]++;
        open_suite(say_part(standard), counts, out);
        fputs("<properties>", out);
        put_property("result", say_standing(row_standing(standard->tally)), out);
        fputs("</properties>\n", out);
        for (size_t k = 0; k < count; k++)
            put_case(rep, findings[entries[k].test - rep->cases], entries[k].test, out);
        fputs("</testsuite>\n", out);
        entries += count;
    }
}

/* A run can fail with no failing case: it may be partial, or have passed nothing. */
static void put_verdict(memory_arena *scratch, const report *rep, FILE *out)
{
    const report_summary *summary = &rep->summary;
    open_suite("tpegcheck", (size_t[OUTCOMES]){summary->success, !summary->success}, out);
    fputs("<properties>", out);
    put_property("verdict", summary->lab_label, out);
    for (size_t i = 0; i < summary->role_count; i++)
        put_property(summary->roles[i].title, say_tally(scratch, summary->roles[i].tally), out);
    fputs("</properties>\n<testcase classname=\"tpegcheck\" name=\"verdict\">", out);
    if (!summary->success) {
        fputs("<failure type=\"verdict\"", out);
        put_attribute("message", summary->success_text, out);
        putc('>', out);
        put_markup(summary->success_text, out);
        for (size_t i = 0; i < rep->header.scope.stale.count; i++) {
            fputs("\nNo such case: ", out);
            put_markup(rep->header.scope.stale.items[i], out);
        }
        fputs("</failure>", out);
    }
    fputs("<system-out>", out);
    put_markup(arena_format(scratch, "%s: %s\n%s", say_subject(scratch, rep),
                            say_scope(scratch, rep), say_verdict(scratch, rep)),
               out);
    fputs("</system-out></testcase>\n</testsuite>\n", out);
}

static void put_step(memory_arena *scratch, const report_step *step, FILE *out)
{
    static const char *const elements[OUTCOMES] = {"system-out", "failure", "skipped"};
    outcome result = outcome_of_result(step->result);
    const char *text = step->text ? step->text : "";
    fputs("<testcase classname=\"release\"", out);
    put_attribute("name", visible_line(scratch, step->name), out);
    fprintf(out, "><%s", elements[result]);
    text = visible_lines(scratch, text, strlen(text), REPORT_MAX_OUTPUT);
    if (result != PASSED)
        put_attribute("message", arena_format(scratch, "%.*s", (int)strcspn(text, "\n"), text),
                      out);
    putc('>', out);
    put_markup(text, out);
    fprintf(out, "</%s></testcase>\n", elements[result]);
}

void write_junit(const report *rep, const report_step *steps, size_t count, FILE *out)
{
    memory_arena scratch = {0};
    size_t of_steps[OUTCOMES] = {0}, of_all[OUTCOMES];
    for (size_t i = 0; i < count; i++)
        of_steps[outcome_of_result(steps[i].result)]++;
    memcpy(of_all, of_steps, sizeof of_all);
    if (rep) {
        of_all[rep->summary.success ? PASSED : FAILED]++;
        for (size_t i = 0; i < rep->case_count; i++)
            of_all[outcome_of(&rep->cases[i])]++;
    }
    uint64_t milliseconds = rep ? rep->header.run.milliseconds : 0;
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"tpegcheck\"", out);
    put_counts(of_all, out);
    fprintf(out, " time=\"%" PRIu64 ".%03" PRIu64 "\">\n", milliseconds / 1000,
            milliseconds % 1000);
    if (count) {
        open_suite("release", of_steps, out);
        for (size_t i = 0; i < count; i++)
            put_step(&scratch, &steps[i], out);
        fputs("</testsuite>\n", out);
    }
    if (rep) {
        put_verdict(&scratch, rep, out);
        put_standards(&scratch, rep, out);
    }
    fputs("</testsuites>\n", out);
    arena_free(&scratch);
}

void report_write_junit(const report *rep, FILE *out)
{
    write_junit(rep, NULL, 0, out);
}
