#include "run/progress.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/terminal.h"

enum { MAX_NAMED = 30 };
static const double redraw_seconds = 0.1;

progress progress_start(size_t total)
{
    return (progress){.total = total, .causes = must(json_object())};
}

void progress_add(progress *line, report_result result, const char *id)
{
    line->done++;
    line->results[result]++;
    if (clock_now() - line->drawn < redraw_seconds)
        return;
    terminal_progress("%zu/%zu: %zu passed, %zu failed, %zu warned, %zu unsupported  %s",
                      line->done, line->total, line->results[REPORT_PASS],
                      line->results[REPORT_FAIL], line->results[REPORT_WARN],
                      line->results[REPORT_UNSUPPORTED], id);
    line->drawn = clock_now();
}

void progress_failure(progress *line, const char *id, const char *cause, const char *reason)
{
    if (json_object_size(line->causes) >= MAX_NAMED || json_object_get(line->causes, cause))
        return;
    if (json_object_set_new_nocheck(line->causes, cause, json_null()) != 0)
        out_of_memory();
    terminal_say("%s fails: %s", id, reason);
    line->drawn = 0;
}

void progress_end(progress *line)
{
    json_decref(line->causes);
    line->causes = NULL;
    terminal_progress("%s", "");
}
