/* Names what a run leaves open, so that nobody has to find it in a table. */
#include "report/words.h"

enum { MAX_SENTENCES = 8, MAIN_REASONS = 4, REASON_WIDTH = 120 };

typedef struct {
    report *rep;
    const char **items;
    size_t count;
} statement;

static uint64_t judged(report_tally tally)
{
    return tally_total(tally) - tally.of[REPORT_UNSUPPORTED];
}

static bool has_no_result(report_tally tally)
{
    return !judged(tally);
}

/* Not by its standing, in which one warning would hide this. */
static bool is_mostly_unjudged(report_tally tally)
{
    return judged(tally) && judged(tally) < tally_column(tally, COLUMN_UNSUPPORTED);
}

static bool is_robustness_only(report_tally tally)
{
    return row_standing(tally) == STANDING_ROBUSTNESS_ONLY;
}

static bool is_testable(const report *rep, const report_standard *standard)
{
    for (size_t i = standard->first; i < standard->first + standard->count; i++)
        if (!*rep->requirements[i].untestable)
            return true;
    return false;
}

/* One sentence of all the roles and rows that `applies` to. */
static void name_those(statement *said, const char *opening, bool (*applies)(report_tally))
{
    const report_summary *summary = &said->rep->summary;
    memory_arena *arena = &said->rep->arena;
    const char **names =
        arena_array(arena, summary->role_count + summary->standard_count, sizeof *names);
    size_t count = 0;
    for (size_t i = 0; i < summary->role_count; i++)
        if (applies(summary->roles[i].tally))
            names[count++] = summary->roles[i].title;
    for (size_t i = 0; i < summary->standard_count; i++) {
        const report_standard *standard = &summary->standards[i];
        if (applies(standard->tally) && is_testable(said->rep, standard))
            names[count++] = say_standard(arena, standard);
    }
    if (count)
        said->items[said->count++] = arena_format(
            arena, "%s: %s.", opening, say_list(arena, (report_strings){names, count}, "; "));
}

static const char *say_reason(memory_arena *arena, const report_reason *reason)
{
    const char *text = shorten(arena, *reason->text ? reason->text : "None given", REASON_WIDTH);
    size_t length = strlen(text);
    return arena_format(arena, "%.*s (%s)", (int)(length - (text[length - 1] == '.')), text,
                        say_number(arena, reason->count));
}

static void name_reasons(statement *said, const report_reasons *reasons, const char *state)
{
    memory_arena *arena = &said->rep->arena;
    const char *texts[MAIN_REASONS];
    size_t count = reasons->count < MAIN_REASONS ? reasons->count : MAIN_REASONS;
    for (size_t i = 0; i < count; i++)
        texts[i] = say_reason(arena, &reasons->items[i]);
    const char *heading = count < reasons->count ? "Main reasons"
                          : count == 1           ? "Reason"
                                                 : "Reasons";
    if (count)
        said->items[said->count++] = arena_format(
            arena, "%s %s %s. %s: %s.", say_count(arena, reasons->cases, say_unit(said->rep)),
            reasons->cases == 1 ? "was" : "were", state, heading,
            say_list(arena, (report_strings){texts, count}, "; "));
}

void derive_untested(report *rep)
{
    statement said = {rep, arena_array(&rep->arena, MAX_SENTENCES, sizeof(char *)), 0};
    name_those(&said, "Not tested", has_no_result);
    name_those(&said, "Mostly not judged", is_mostly_unjudged);
    name_those(&said, "Tested only with damaged input, which shows no content", is_robustness_only);
    name_reasons(&said, &rep->summary.out_of_scope, "out of scope");
    name_reasons(&said, &rep->summary.unjudged, "unsupported, and so not judged");
    rep->summary.untested = (report_strings){said.items, said.count};
}
