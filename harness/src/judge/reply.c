/* The verdict on a reply, in the light of what the subject claims and did with the control. */
#include <string.h>

#include "cases/excess.h"
#include "judge/absence.h"
#include "judge/flaws.h"
#include "judge/verdict.h"

enum { MOST_NAMED = 4 };

static bool is_open_miss(const verdict *judged)
{
    return judged->result == RESULT_FAIL || judged->lack == LACK_DECLINED;
}

static void judge_leniently(case_judge *judge, const test_case *test, const json_t *reply,
                            leniency allows, verdict *out)
{
    judge->allows = allows;
    judge_content(judge, test, reply, out);
    judge->allows = (leniency){0};
}

/* The excess may be cut or lost, but all else must be right. Only a decoder of streams can show
 * that. */
static void allow_for_limits(case_judge *judge, const test_case *test, const json_t *reply,
                             verdict *out)
{
    test_case relaxed;
    if (!excess_relax(test, &judge->claim->limits, &judge->arena, &relaxed))
        return;
    const json_t *value = json_object_get(reply, "value");
    bool can_show = test->op == OP_DECODE_STREAM
                        ? value || case_has_content(&relaxed)
                        : test->op == OP_DECODE_MESSAGE && !json_is_void(value);
    bool table_1 = profile_table(judge->claim, case_character_table(test)) != CLAIM_YES;
    if (can_show)
        judge_leniently(judge, &relaxed, reply, (leniency){.excess = true, .table_1 = table_1},
                        out);
    if (can_show && (out->result != RESULT_PASS ||
                     (test->expectation->is_past_limit && judge->seen.has_content)))
        return;
    verdict_unsupported(out, LACK_NOT_CLAIMED, "The case is past a limit that the profile states.");
    out->reads_on = true;
}

/* 18234-3 9.2.1.2: a decoder that lacks the service's character table reads in table 1. */
static void allow_for_table(case_judge *judge, const test_case *test, const json_t *reply,
                            verdict *out)
{
    verdict lenient;
    if (is_encoding(test->op) ||
        profile_table(judge->claim, case_character_table(test)) == CLAIM_YES)
        return;
    judge_leniently(judge, test, reply, (leniency){.table_1 = true}, &lenient);
    const tpeg_node *focus = test->expectation->focus;
    if (!is_open_miss(&lenient))
        verdict_fallback(focus && tpeg_type_of(focus)->kind == TPEG_STRING ? focus : NULL, out);
}

/* A subject with no multi-part messages can make nothing of one, nor a receiver of any message
 * whose management it does not report. Parking has them, so its receiver may not lack them (18234-7
 * B.3). */
static void allow_for_management(case_judge *judge, const test_case *test, verdict *out)
{
    bool is_receiver = test->op == OP_RECEIVE;
    for (size_t i = 0; i < test->expectation->item_count; i++) {
        const tpeg_node *container = message_management(test->expectation->items[i].node);
        if (!container || profile_field(judge->claim, container->field) != CLAIM_NO)
            continue;
        bool is_whole = tpeg_type_is(tpeg_type_of(container), "mmc", "MessageManagementContainer");
        if (is_receiver ? is_whole || strcmp(test->application->name, "pki") != 0
                        : !is_whole || is_encoding(test->op)) {
            verdict_unsupported(
                out, judge->claim->source == PROFILE_NONE ? LACK_NOT_REPORTED : LACK_NOT_CLAIMED,
                "The subject does not report %s.", container->field->name);
            return;
        }
    }
}

static bool holds_unclaimed_elective(const case_judge *judge, const tpeg_node *focus)
{
    for (const tpeg_node *node = focus; node; node = tpeg_walk(focus, node))
        if (node->field->elective && profile_field(judge->claim, node->field) != CLAIM_YES)
            return true;
    return false;
}

/* A subject may decline a feature, but not some values of a field that it reports. */
static void weigh_decline(case_judge *judge, const test_case *test, const verdict *control,
                          verdict *out)
{
    verdict said = *out;
    const char *unclaimed = judge->claim->source == PROFILE_NONE
                                ? NULL
                                : profile_leaves_out(judge->claim, test, &judge->words);
    bool is_bound = profile_binds(judge->claim, test);
    if (control && control->result == RESULT_PASS && absence_varies_only_values(test)) {
        *out = (verdict){.requirement = test->requirement};
        verdict_miss(out, "The adapter replies \"unsupported\", though it decodes a simpler case "
                          "with the same fields and other values.");
        VERDICT_SET(out->expected, "a value");
        VERDICT_SET(out->actual, "unsupported. %s", said.reason);
    } else if (unclaimed) {
        verdict_unsupported(out, LACK_NOT_CLAIMED, "The profile does not claim %s.", unclaimed);
    } else if (is_bound && control && control->result == RESULT_UNSUPPORTED &&
               control->lack != LACK_NO_EVIDENCE && !control->reads_on) {
        verdict_unsupported(out, control->lack, "%s", control->reason);
    } else if (is_bound && !verdict_lacks_feature(judge, test, out) &&
               (profile_table(judge->claim, case_character_table(test)) == CLAIM_OPEN ||
                holds_unclaimed_elective(judge, test->expectation->focus))) {
        out->lack = LACK_NOT_REPORTED;
    }
}

/* Surviving damage, or keeping a decoy out, proves nothing of a subject that cannot read the plain
 * form. */
static void ask_for_evidence(const test_case *test, const json_t *reply, const verdict *control,
                             verdict *out)
{
    bool is_open = test->requirement->level == LEVEL_ROBUSTNESS;
    if (out->result != RESULT_PASS || !test->control || !control ||
        control->result == RESULT_PASS ||
        (is_open ? control->reads_on || control->flaws.count > 0
                 : json_object_get(reply, "value") && case_has_content(test)))
        return;
    if (control->lack == LACK_NOT_CLAIMED)
        verdict_unsupported(out, control->lack, "%s", control->reason);
    else
        verdict_excuse(out, "The simpler case %s did not pass, so this one shows nothing.",
                       test->control->id);
}

static void assess(case_judge *judge, const test_case *test, const json_t *reply,
                   const verdict *control, known_flaws overlooked, verdict *out)
{
    judge->overlooked = overlooked;
    judge_content(judge, test, reply, out);
    if (is_open_miss(out))
        allow_for_limits(judge, test, reply, out);
    if (out->result == RESULT_FAIL)
        allow_for_table(judge, test, reply, out);
    if (out->result == RESULT_FAIL)
        allow_for_management(judge, test, out);
    if (out->lack == LACK_DECLINED)
        weigh_decline(judge, test, control, out);
    judge->overlooked = (known_flaws){0};
}

static bool is_right(const verdict *judged)
{
    return judged->result == RESULT_PASS || judged->reads_on;
}

/* With no control to go by, a difference beside what the case varies belongs to its own class. */
static void blame_class(const case_judge *judge, const test_case *test, verdict *out)
{
    const tpeg_node *focus = test->expectation->focus;
    if (!focus || !(test->expectation->cause || focus->field->repeats) || !out->field ||
        !out->field->owner || out->field == focus->field || out->field->presence == TPEG_CHILD)
        return;
    const requirement *layout = catalogue_layout(suite_catalogue(judge->all), out->field->owner);
    if (layout) {
        out->requirement = layout;
        VERDICT_SET(out->cause, "%s", layout->id);
    }
}

/* Adds every field in which the reply differs, and names the further ones in the reason. The list
 * is emptied if anything else is wrong too. */
static void collect_flaws(case_judge *judge, const test_case *test, const json_t *reply,
                          const verdict *control, known_flaws flaws, verdict *out)
{
    verdict rest = *out;
    size_t first = flaws.count;
    while (verdict_is_miss(&rest) && flaws_add(&flaws, test, &rest))
        assess(judge, test, reply, control, flaws, &rest);
    out->flaws = is_right(&rest) ? flaws : (known_flaws){0};
    size_t end = flaws.count < first + MOST_NAMED ? flaws.count : first + MOST_NAMED;
    for (size_t i = first + 1; i < end; i++)
        VERDICT_SET(out->reason, "%s%s%s%s", out->reason, i == first + 1 ? " Also wrong: " : ", ",
                    flaws.fields[i]->name, i + 1 == end ? "." : "");
}

typedef enum { MISS_OWN, MISS_FOLLOWS, MISS_SET_ASIDE } miss_origin;

/* Judges a reply that misses once more, apart from the fields that its controls got wrong. */
static miss_origin set_aside(case_judge *judge, const test_case *test, const json_t *reply,
                             const verdict *control, verdict *out)
{
    known_flaws flaws = control ? control->flaws : (known_flaws){0};
    verdict rest;
    if (flaws.count == 0) {
        collect_flaws(judge, test, reply, control, flaws, out);
        return control && verdict_is_miss(control) ? MISS_FOLLOWS : MISS_OWN;
    }
    assess(judge, test, reply, control, flaws, &rest);
    if (verdict_is_miss(&rest)) {
        *out = rest;
        blame_class(judge, test, out);
        collect_flaws(judge, test, reply, control, flaws, out);
        return MISS_OWN;
    }
    flaws.spare_focus = true;
    assess(judge, test, reply, control, flaws, &rest);
    if (verdict_is_miss(&rest) || (judge->seen.has_identity && !flaws.are_unreported))
        *out = rest;
    flaws.spare_focus = false;
    out->flaws = flaws;
    return verdict_is_miss(out) ? MISS_FOLLOWS : MISS_SET_ASIDE;
}

void judge_reply(case_judge *judge, const test_case *test, const json_t *reply,
                 const verdict *control, verdict *out)
{
    tpeg_arena_reset(&judge->arena);
    judge->seen.before = control ? &control->shown : NULL;
    assess(judge, test, reply, control, (known_flaws){0}, out);
    miss_origin origin =
        verdict_is_miss(out) ? set_aside(judge, test, reply, control, out) : MISS_SET_ASIDE;
    /* No list of omissions lets an application be claimed with nothing of it shown. */
    if (out->result == RESULT_UNSUPPORTED && !out->reads_on && !test->control &&
        profile_binds(judge->claim, test) && !is_sni(test->application))
        out->lack = LACK_DECLINED;
    verdict_enforce(judge, test, out);
    bool has_flawed_control = control && control->flaws.count > 0;
    verdict_settle(judge, test, origin == MISS_OWN && has_flawed_control ? NULL : control, out);
    if (origin == MISS_FOLLOWS && verdict_is_miss(out)) {
        out->follows_control = true;
        out->result = has_flawed_control && control->flaws.only_warn ? RESULT_WARN : out->result;
    }
    if (verdict_is_miss(out))
        out->flaws.only_warn = out->result == RESULT_WARN;
    ask_for_evidence(test, reply, control, out);
    out->shown = judge->seen.now;
}
