#include "judge/command/service_id.h"

#include "judge/command/lesson.h"
#include "judge/command/marks.h"

/* The first id in the output that has the bytes of `sid`, in any order unless `exactly`. */
static const token *find_id(const transcript *output, int64_t sid, bool exactly)
{
    reading number;
    for (const token *at = output->tokens; at < output->tokens + output->count; at++)
        if (!at->is_dump && notation_read(output, at, NOTATION_DOTTED, &number) &&
            (exactly ? number.value == (double)sid
                     : notation_same_bytes(number.value, (double)sid)))
            return at;
    return NULL;
}

void service_id_judge(const test_case *test, const transcript *output,
                      const transcript *control_output, verdict *out)
{
    const tpeg_node *sid = tpeg_get(test->expectation->frames, "sid");
    const tpeg_node *usual =
        test->control ? tpeg_get(test->control->expectation->frames, "sid") : NULL;
    if (!sid || !usual || sid->number == usual->number || find_id(output, sid->number, true))
        return;
    const token *before = find_id(control_output, usual->number, false), *now = NULL;
    reading number;
    while (before && (now = transcript_at(output, before->place, now)) &&
           (now->is_dump || !notation_read(output, now, NOTATION_DOTTED, &number) ||
            transcript_count_at(control_output, now->place, now->value)))
        continue;
    if (!now)
        return;
    char text[TPEG_SID_TEXT], quote[LONGEST_QUOTE];
    tpeg_sid_format((uint32_t)sid->number, text);
    token_quote(control_output, before, quote, sizeof quote);
    verdict_miss(out, "The service id is wrong.");
    VERDICT_SET(out->expected, "%s. In the case %s, the command prints: %s", text,
                test->control->id, quote);
    marks_show_token(output, now, out);
    verdict_at_value(out, sid);
}
