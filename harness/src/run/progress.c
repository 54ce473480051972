#include "run/progress.h"

#include "base/buffer.h"
#include "base/memory.h"
#include "base/terminal.h"
#include "cli/cli.h"
#include "subject/wait.h"

enum { MAX_NAMED = 30 };
static const double redraw_seconds = 0.1;

static void draw(progress *line, const char *id)
{
    buffer text = {0};
    buffer_printf(&text, "%zu/%zu: %zu passed, %zu failed, %zu warned, %zu unsupported  %s",
                  line->done, line->total, line->results[REPORT_PASS], line->results[REPORT_FAIL],
                  line->results[REPORT_WARN], line->results[REPORT_UNSUPPORTED], id);
    buffer_truncate(&text, terminal_width(stderr) - 1);
    fprintf(stderr, CLEAR_LINE "%s", text.data);
    buffer_free(&text);
    line->drawn = wait_clock();
}

progress progress_start(size_t total)
{
    progress line = {
        .total = total, .visible = terminal_is_interactive(stderr), .causes = must(json_object())};
    if (line.visible)
        draw(&line, "");
    return line;
}

void progress_add(progress *line, report_result result, const char *id)
{
    line->done++;
    line->results[result]++;
    if (line->visible && wait_clock() - line->drawn >= redraw_seconds)
        draw(line, id);
}

void progress_failure(progress *line, const char *id, const char *cause, const char *reason)
{
    if (json_object_size(line->causes) >= MAX_NAMED || json_object_get(line->causes, cause))
        return;
    if (json_object_set_new_nocheck(line->causes, cause, json_null()) != 0)
        out_of_memory();
    if (line->visible)
        fputs(CLEAR_LINE, stderr);
    cli_error("%s fails: %s", id, reason);
    if (line->visible)
        draw(line, id);
}

void progress_end(progress *line)
{
    json_decref(line->causes);
    line->causes = NULL;
    if (line->visible)
        fputs(CLEAR_LINE, stderr);
}
