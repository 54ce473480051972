#include "words.h"

#include <inttypes.h>

#include "base/buffer.h"

static const char *kept(memory_pool *pool, buffer *text)
{
    const char *copy = pool_copy(pool, buffer_text(text), text->size + 1, 1);
    buffer_free(text);
    return copy;
}

const char *say_number(memory_pool *pool, uint64_t number)
{
    if (number < 1000)
        return pool_format(pool, "%" PRIu64, number);
    return pool_format(pool, "%s,%03" PRIu64, say_number(pool, number / 1000), number % 1000);
}

const char *say_count(memory_pool *pool, uint64_t number, const char *noun)
{
    return pool_format(pool, "%s %s%s", say_number(pool, number), noun, number == 1 ? "" : "s");
}

const char *say_list(memory_pool *pool, report_strings items, const char *separator)
{
    buffer text = {0};
    for (size_t i = 0; i < items.count; i++)
        buffer_printf(&text, "%s%s", i ? separator : "", items.items[i]);
    return kept(pool, &text);
}

const char *say_tally(memory_pool *pool, report_tally tally)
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
            parts[count++] = pool_format(pool, "%s %s", say_number(pool, tally.of[order[i].result]),
                                         order[i].word);
    return count ? say_list(pool, (report_strings){parts, count}, ", ") : "not tested";
}

const char *say_unit(const report *rep)
{
    return is_validation(rep) ? "check" : "case";
}

const char *say_subject(memory_pool *pool, const report *rep)
{
    const report_subject *subject = &rep->header.subject;
    return pool_format(pool, "%s%s%s", subject->name, *subject->version ? " " : "",
                       subject->version);
}

const char *say_scope(memory_pool *pool, const report *rep)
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
                      say_count(pool, rep->input_count, "recording"));
    else if (scope->suite_cases > rep->case_count)
        buffer_printf(&text, "%s of %s, %s", say_number(pool, rep->case_count),
                      say_count(pool, scope->suite_cases, "case"), ways[scope->mode]);
    else
        buffer_printf(&text, "%s, %s", say_count(pool, rep->case_count, "case"), ways[scope->mode]);
    if (scope->strict)
        buffer_puts(&text, "; strict");
    if (scope->require.count)
        buffer_printf(&text, "; requires %s", say_list(pool, scope->require, ", "));
    return kept(pool, &text);
}

const char *say_gravity(const report_finding *finding)
{
    if (!finding->failures)
        return "WARN";
    return finding->known == finding->failures ? "KNOWN" : "FAIL";
}

const char *say_extent(memory_pool *pool, const report *rep, const report_finding *finding)
{
    if (is_validation(rep)) {
        uint64_t times = 0;
        for (size_t i = 0; i < finding->count; i++)
            times += finding->cases[i]->count;
        const char *inputs = say_count(pool, finding->count, "recording");
        if (times && rep->input_count == 1)
            return say_count(pool, times, "time");
        return times ? pool_format(pool, "%s in %s", say_count(pool, times, "time"), inputs)
                     : inputs;
    }
    const char *cases = say_count(pool, finding->count, "case");
    if (finding->known && finding->known < finding->failures)
        return pool_format(pool, "%s, %s in the baseline", cases, say_number(pool, finding->known));
    return cases;
}

const char *say_grounds(memory_pool *pool, const report *rep, const report_case *test)
{
    const report_requirement *requirement = requirement_named(rep, test->requirement);
    return pool_format(pool, "%s, %s, basis %s", requirement->clause, requirement->level,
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

const char *say_input(memory_pool *pool, const report_input *input)
{
    return pool_format(
        pool, "%s, %s, %s; %s, %s in no frame", say_count(pool, input->bytes, "byte"),
        say_count(pool, input->frames, "frame"), say_count(pool, input->messages, "message"),
        say_count(pool, input->damaged_frames, "damaged frame"),
        say_count(pool, input->skipped_bytes, "byte"));
}
