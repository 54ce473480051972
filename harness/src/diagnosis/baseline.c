#include "base/memory.h"
#include "diagnosis/baseline_state.h"

#include <string.h>

const char *const baseline_kind_words[] = {[REPORT_NO_KIND] = "",
                                           [REPORT_WRONG] = "wrong",
                                           [REPORT_HANG] = "hang",
                                           [REPORT_CRASH] = "crash"};

/* The cause is spelt so that it stays on its line, and reads back the same. */
failure_mode failure_mode_of(const subject_fault *fault, const char *cause)
{
    failure_mode mode = {.kind = !fault || fault->kind == FAULT_PROTOCOL ? REPORT_WRONG
                                 : fault->kind == FAULT_CRASH            ? REPORT_CRASH
                                                                         : REPORT_HANG};
    size_t size = 0;
    for (; *cause && size + 1 < sizeof mode.cause; cause++)
        if (*cause != ' ' || (size > 0 && mode.cause[size - 1] != ' '))
            mode.cause[size++] =
                (char)(*cause < ' ' || *cause > '~' || *cause == '#' ? '?' : *cause);
    mode.cause[size - (size > 0 && mode.cause[size - 1] == ' ')] = '\0';
    return mode;
}

const char *failure_kind_phrase(report_kind kind)
{
    return kind == REPORT_CRASH ? "a crash" : kind == REPORT_HANG ? "a hang" : "a wrong result";
}

bool failure_mode_covers(const failure_mode *entry, const failure_mode *now)
{
    return entry->kind == REPORT_NO_KIND || now->kind == REPORT_WRONG ||
           (entry->kind == now->kind && (now->kind != REPORT_CRASH || !entry->cause[0] ||
                                         strcmp(entry->cause, now->cause) == 0));
}

void baseline_free(baseline *known)
{
    if (!known)
        return;
    for (size_t i = 0; i < known->line_count; i++)
        free(known->lines[i].id);
    free(known->lines);
    json_decref(known->entries);
    free((void *)known->stale);
    free(known->passed);
    buffer_free(&known->text);
    free(known);
}

baseline_line *baseline_add_line(baseline *known, line_kind kind, const char *text)
{
    known->lines =
        xgrow(known->lines, known->line_count, &known->line_capacity, sizeof *known->lines);
    known->lines[known->line_count] = (baseline_line){.kind = kind, .text = text};
    return &known->lines[known->line_count++];
}

static baseline_line *find_line(const baseline *known, const char *id)
{
    const json_t *index = json_object_get(known->entries, id);
    return index ? &known->lines[json_integer_value(index)] : NULL;
}

void baseline_index_entry(baseline *known, const char *id)
{
    baseline_line *earlier = find_line(known, id);
    if (earlier)
        earlier->is_gone = true;
    known->lines[known->line_count - 1].id = xstrdup(id);
    json_object_set_new_nocheck(known->entries, id,
                                must(json_integer((json_int_t)known->line_count - 1)));
}

const failure_mode *baseline_entry(const baseline *known, const char *id)
{
    const baseline_line *line = find_line(known, id);
    return line && !line->is_gone ? &line->mode : NULL;
}

bool baseline_passed(const baseline *known, const test_case *test)
{
    return known->passed[test->index];
}

report_strings baseline_stale(const baseline *known)
{
    return (report_strings){known->stale, known->stale_count};
}

bool baseline_is_outdated(const baseline *known)
{
    return known->is_outdated;
}

void baseline_set(baseline *known, const char *id, const failure_mode *mode, bool passed)
{
    const test_case *test = suite_find(known->all, id);
    baseline_line *line = find_line(known, id);
    if (test)
        known->passed[test->index] = passed;
    if (mode && !line) {
        line = baseline_add_line(known, LINE_ENTRY, NULL);
        baseline_index_entry(known, id);
    }
    if (line)
        line->is_gone = !mode;
    if (mode && (mode->kind != line->mode.kind || strcmp(mode->cause, line->mode.cause) != 0)) {
        line->mode = *mode;
        line->is_changed = true;
    }
}
