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

const char *say_tally(memory_arena *arena, report_tally tally)
{
    static const struct {
        report_result result;
        const char *word;
    } order[] = {{REPORT_PASS, "passed"},
                 {REPORT_FAIL, "failed"},
                 {REPORT_WARN, "warned"},
                 {REPORT_UNSUPPORTED, "unsupported"}};
    const char *parts[REPORT_RESULTS];
    size_t count = 0;
    for (size_t i = 0; i < REPORT_RESULTS; i++)
        if (tally.of[order[i].result])
            parts[count++] = arena_format(
                arena, "%s %s", say_number(arena, tally.of[order[i].result]), order[i].word);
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
    const char *cases = say_count(arena, finding->count, "case");
    if (finding->known && finding->known < finding->failures)
        return arena_format(arena, "%s, %s in the baseline", cases,
                            say_number(arena, finding->known));
    return cases;
}

const char *say_grounds(memory_arena *arena, const report *rep, const report_case *test)
{
    const report_requirement *requirement = requirement_named(rep, test->requirement);
    return arena_format(arena, "%s, %s, basis %s", requirement->clause, requirement->level,
                        *test->basis ? test->basis : requirement->basis);
}

const char *say_headline(const report *rep, const report_case *test)
{
    return *test->reason ? test->reason : requirement_named(rep, test->requirement)->summary;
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
