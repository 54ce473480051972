#include "report/words.h"

#include <inttypes.h>

#include "base/buffer.h"

static const char *kept(memory_arena *arena, buffer *text)
{
    const char *copy = arena_copy(arena, buffer_text(text), text->size + 1, 1);
    buffer_free(text);
    return copy;
}

const char *say_number(memory_arena *arena, uint64_t number)
{
    if (number < 1000)
        return arena_format(arena, "%" PRIu64, number);
    return arena_format(arena, "%s,%03" PRIu64, say_number(arena, number / 1000), number % 1000);
}

const char *say_count(memory_arena *arena, uint64_t number, const char *noun)
{
    return arena_format(arena, "%s %s%s", say_number(arena, number), noun, number == 1 ? "" : "s");
}

const char *say_list(memory_arena *arena, report_strings items, const char *separator)
{
    buffer text = {0};
    for (size_t i = 0; i < items.count; i++)
        buffer_printf(&text, "%s%s", i ? separator : "", items.items[i]);
    return kept(arena, &text);
}

const char *shorten(memory_arena *arena, const char *text, size_t limit)
{
    if (strnlen(text, limit + 1) <= limit)
        return text;
    size_t length = limit - 1;
    while (length && ((unsigned char)text[length] & 0xC0) == 0x80)
        length--;
    return arena_format(arena, "%.*s…", (int)length, text);
}

const char *say_column(size_t column)
{
    static const char *const words[COLUMNS] = {"passed", "failed", "warned", "unsupported",
                                               "out of scope"};
    return words[column];
}

const char *say_standing(report_standing standing)
{
    static const char *const words[] = {[STANDING_MET] = "met",
                                        [STANDING_FAILED] = "failed",
                                        [STANDING_WARNED] = "warned",
                                        [STANDING_MOSTLY_UNJUDGED] = "mostly not judged",
                                        [STANDING_ROBUSTNESS_ONLY] = "robustness only",
                                        [STANDING_UNJUDGED] = "not judged",
                                        [STANDING_OUT_OF_SCOPE] = "out of scope",
                                        [STANDING_NOT_TESTED] = "not tested"};
    return words[standing];
}

const char *say_part(const report_standard *standard)
{
    return standard->shared ? standard->title : standard->part;
}

const char *say_standard(memory_arena *arena, const report_standard *standard)
{
    return standard->shared || !*standard->title
               ? say_part(standard)
               : arena_format(arena, "%s (%s)", standard->title, standard->part);
}

const char *say_tally(memory_arena *arena, report_tally tally)
{
    const char *parts[COLUMNS];
    size_t count = 0;
    for (size_t i = 0; i < COLUMNS; i++)
        if (tally_column(tally, i))
            parts[count++] = arena_format(arena, "%s %s", say_number(arena, tally_column(tally, i)),
                                          say_column(i));
    return count ? say_list(arena, (report_strings){parts, count}, ", ") : "not tested";
}

const char *say_unit(const report *rep)
{
    return is_validation(rep) ? "check" : "case";
}

const char *say_subject(memory_arena *arena, const report *rep)
{
    const report_subject *subject = &rep->header.subject;
    return arena_format(arena, "%s%s%s", subject->name, *subject->version ? " " : "",
                        subject->version);
}

const char *say_scope(memory_arena *arena, const report *rep)
{
    static const char *const ways[] = {
        [REPORT_ADAPTER] = "through an adapter",
        [REPORT_EXEC] = "through a plain command",
        [REPORT_CONNECT] = "through an adapter over TCP",
    };
    const report_scope *scope = &rep->header.scope;
    buffer text = {0};
    if (is_validation(rep))
        buffer_printf(&text, "%s against the rules for senders",
                      say_count(arena, rep->input_count, "recording"));
    else if (scope->suite_cases > rep->case_count)
        buffer_printf(&text, "%s of %s, %s", say_number(arena, rep->case_count),
                      say_count(arena, scope->suite_cases, "case"), ways[scope->mode]);
    else
        buffer_printf(&text, "%s, %s", say_count(arena, rep->case_count, "case"),
                      ways[scope->mode]);
    if (*scope->feed)
        buffer_printf(&text, "; fed as %s", scope->feed);
    if (scope->scids.count)
        buffer_printf(&text, "; fixed SCIDs %s", say_list(arena, scope->scids, ", "));
    if (scope->strict)
        buffer_puts(&text, "; strict");
    if (scope->require.count)
        buffer_printf(&text, "; requires %s", say_list(arena, scope->require, ", "));
    return kept(arena, &text);
}

const char *say_gravity(const report_finding *finding)
{
    if (!finding->failures)
        return "WARN";
    return finding->known == finding->failures ? "KNOWN" : "FAIL";
}

const char *say_extent(memory_arena *arena, const report *rep, const report_finding *finding)
{
    if (is_validation(rep)) {
        uint64_t times = 0;
        for (size_t i = 0; i < finding->count; i++)
            times += finding->cases[i]->count;
        const char *inputs = say_count(arena, finding->count, "recording");
        if (times && rep->input_count == 1)
            return say_count(arena, times, "time");
        return times ? arena_format(arena, "%s in %s", say_count(arena, times, "time"), inputs)
                     : inputs;
    }
    size_t warnings = finding->count - finding->failures;
    const char *cases =
        warnings && finding->failures
            ? arena_format(arena, "%s failed, %s warned",
                           say_count(arena, finding->failures, "case"), say_number(arena, warnings))
            : say_count(arena, finding->count, "case");
    if (finding->known && finding->known < finding->failures)
        return arena_format(arena, "%s; the baseline lists %s", cases,
                            say_number(arena, finding->known));
    return cases;
}

const char *say_grounds(memory_arena *arena, const report_requirement *requirement,
                        const report_case *test)
{
    bool has_own = *test->basis && strcmp(test->requirement, requirement->id) == 0;
    return arena_format(arena, "%s, %s, basis %s", requirement->clause, requirement->level,
                        has_own ? test->basis : requirement->basis);
}

const char *say_permitted(const report_case *test)
{
    const json_t *text = test->evidence ? json_object_get(test->evidence->outcomes, "text") : NULL;
    return json_is_string(text) ? json_string_value(text) : "";
}

const char *say_input(memory_arena *arena, const report_input *input)
{
    return arena_format(
        arena, "%s, %s, %s; %s, %s in no frame", say_count(arena, input->bytes, "byte"),
        say_count(arena, input->frames, "frame"), say_count(arena, input->messages, "message"),
        say_count(arena, input->damaged_frames, "damaged frame"),
        say_count(arena, input->skipped_bytes, "byte"));
}

verdict_note say_note(const report *rep, size_t which)
{
    const verdict_note notes[NOTES] = {
        [NOTE_CLAIM] = {"claim", "Claim", rep->header.scope.claim},
        [NOTE_GAPS] = {"gaps", "Gap", rep->header.scope.gaps},
        [NOTE_LIMITS] = {"limits", "Limit", rep->summary.limits},
        [NOTE_UNTESTED] = {"notTested", "Coverage", rep->summary.untested}};
    return notes[which];
}

const char *say_verdict(memory_arena *arena, const report *rep)
{
    buffer text = {0};
    buffer_printf(&text, "%s: %s", rep->summary.lab_label, rep->summary.lab_text);
    for (size_t i = 0; i < NOTES; i++) {
        verdict_note note = say_note(rep, i);
        for (size_t k = 0; k < note.sentences.count; k++)
            buffer_printf(&text, "\n%s: %s", note.label, note.sentences.items[k]);
    }
    return kept(arena, &text);
}
