#include "judge/command/output.h"

#include <string.h>

#include "base/memory.h"
#include "judge/command/decoding.h"
#include "judge/command/evidence.h"
#include "judge/command/laws.h"
#include "judge/command/marks.h"
#include "judge/command/naming.h"
#include "judge/command/optionals.h"
#include "judge/command/service_id.h"
#include "judge/command/text.h"

typedef struct {
    case_judge *judge;
    const test_case *test;
    transcript output, control_output;
    inventory list;
    case_evidence seen;
    bool is_decoy_excused;
} inspection;

/* Whether all that a command showed of an earlier case's message is in this one too. */
static bool holds_all_shown(inspection *view, const tpeg_node *item, const test_case *earlier)
{
    const tpeg_node *twin = inventory_twin(earlier, item);
    transcript none = {0};
    inventory list = {.book = view->list.book, .output = &none, .control_output = &none};
    bool holds = twin && view->judge->has_shown[earlier->index];
    if (holds)
        inventory_take(&list, item, twin);
    for (size_t i = 0; i < list.count; i++) {
        const inventory_entry *entry = &list.entries[i];
        holds &= entry->change != VALUE_REMOVED ||
                 (entry->learnt && entry->learnt->alone.is_tried && !lesson_shows(entry->learnt));
    }
    free(list.entries);
    return holds;
}

/* A command may be silent on a message with nothing to show, unless it has shown a barer one. */
static bool may_be_silent(inspection *view, const tpeg_node *item)
{
    const test_case *earlier = view->test->control;
    while (earlier && !holds_all_shown(view, item, earlier))
        earlier = earlier->control;
    return !earlier;
}

static void note_fields(inspection *view)
{
    for (size_t i = 0; i < view->list.count; i++) {
        const inventory_entry *entry = &view->list.entries[i];
        const tpeg_node *node = entry->node;
        bool is_text = !contrast_is_value(node);
        if (entry->change == VALUE_REMOVED ||
            (!is_text && !(entry->learnt && entry->learnt->alone.is_tried)))
            continue;
        node = tpeg_type_of(node->parent)->kind == TPEG_LIST ? node->parent : node;
        uint8_t *known = &view->judge->field_sights[node->field->serial];
        bool is_seen = is_text ? entry->now == SIGHT_RIGHT : lesson_shows(entry->learnt);
        *known = is_seen || *known == FIELD_SEEN ? FIELD_SEEN : FIELD_UNSEEN;
    }
}

static void judge_items(inspection *view, verdict *out)
{
    const expectation *expect = view->test->expectation;
    message_view message = {.test = view->test, .list = &view->list};
    /* From the last, so that a rung knows of those after it, and the first miss is reported. */
    for (size_t i = expect->item_count; i-- > 0;) {
        if (expect->items[i].outcome != ITEM_MUST)
            continue;
        verdict own = {.result = RESULT_PASS, .requirement = out->requirement};
        message.item = expect->items[i].node;
        inventory_take(&view->list, message.item,
                       inventory_twin(view->test->control, message.item));
        bool is_shown = laws_message_is_shown(&view->list);
        message.may_be_silent = !is_shown && may_be_silent(view, message.item);
        laws_judge(&message, &own);
        evidence_add(&view->seen, view->test, &view->list, is_shown);
        note_fields(view);
        message.is_followed |= is_shown;
        if (own.result != RESULT_PASS)
            *out = own;
    }
}

/* Where the control has the same field, if the command showed it there. */
static const token *shown_in_control(inspection *view, const tpeg_node *decoy)
{
    const expectation *usual = view->test->control->expectation;
    for (size_t i = 0; i < usual->item_count; i++) {
        const tpeg_node *item = usual->items[i].node;
        for (const tpeg_node *node = item; node; node = tpeg_walk(item, node)) {
            const token *found;
            if (usual->items[i].outcome == ITEM_MUST && contrast_key(node) == contrast_key(decoy) &&
                sighting_of(node, lesson_on(view->list.book, node), &view->control_output,
                            &found) == SIGHT_RIGHT)
                return found;
        }
    }
    return NULL;
}

/* A decoy counts only where it stands as content does, and not among bytes that were skipped. */
static void judge_decoy(inspection *view, const tpeg_node *decoy, bool is_excused, verdict *out)
{
    const token *usual, *found;
    for (const tpeg_node *node = decoy; node && out->result == RESULT_PASS;
         node = tpeg_walk(decoy, node)) {
        if (!(sighting_has_marker(node) || node == message_id(decoy)) ||
            !(usual = shown_in_control(view, node)))
            continue;
        view->seen.has_decoy = true;
        if (sighting_of(node, lesson_on(view->list.book, node), &view->output, &found) !=
            SIGHT_RIGHT)
            continue;
        while (found && (found->is_dump || (found->label ? found->label->value : 0) !=
                                               (usual->label ? usual->label->value : 0)))
            found = transcript_with(&view->output, found->value, found);
        view->is_decoy_excused |= found && is_excused;
        if (!found || is_excused)
            continue;
        verdict_miss(out, "The command prints content that must not be decoded.");
        VERDICT_SET(out->expected,
                    "nothing of that content, or an error message that --error-pattern matches");
        marks_show_token(&view->output, found, out);
        verdict_at_item(out, decoy);
    }
}

static void judge_focus(inspection *view, verdict *out)
{
    const expectation *expect = view->test->expectation;
    const token *marker = expect->focus ? sighting_of_marker(expect->focus, &view->output) : NULL;
    const lesson *learnt = expect->varied ? lesson_on(view->list.book, expect->varied) : NULL;
    if (marker)
        text_judge(view->judge, expect->focus, &view->output, marker, out);
    if (out->result == RESULT_PASS)
        optionals_judge_texts(lessons_record(view->list.book), view->judge->all, view->test,
                              &view->output, out);
    if (out->result == RESULT_PASS && view->seen.has_message && !expect->refusable &&
        expect->frames && !expect->frames->next)
        service_id_judge(view->test, &view->output, &view->control_output, out);
    if (!learnt || learnt->slot->alone.near != view->test)
        return;
    naming_judge(view->list.book, learnt, out);
    if (out->result == RESULT_FAIL) {
        verdict_at_value(out, expect->focus);
        out->field = expect->varied->field;
    }
}

/* Unknown attributes must be skipped (18234-2 6.3.3), so no decoder has a reason to call one more
 * attribute damage. What it prints beside such a complaint is no evidence either. */
static void judge_complaint(const test_case *test, const judged_control *control, verdict *out)
{
    const tpeg_node *focus = test->expectation->focus;
    if (verdict_is_miss(out) || !focus || focus->field->presence != TPEG_SELECTED ||
        focus->field->elective || !strstr(test->id, "/alone") || control->result.complained ||
        control->judged.result != RESULT_PASS)
        return;
    *out = (verdict){.requirement = test->requirement, .field = focus->field};
    verdict_miss(out, "The command reports an error when %s is sent.", focus->field->name);
    VERDICT_SET(out->expected, "no match for --error-pattern, as in the simpler case %s",
                test->control->id);
    VERDICT_SET(out->actual, "output that the pattern matches");
    verdict_at_value(out, focus);
    out->result = RESULT_WARN;
}

static void inspect(inspection *view, const subject_result *result, const judged_control *control,
                    verdict *out)
{
    const test_case *test = view->test;
    const expectation *expect = test->expectation;
    bool refused =
        control && result->exit_status != 0 && result->exit_status != control->result.exit_status;
    judge_items(view, out);
    if (out->result == RESULT_FAIL && !view->seen.has_message &&
        verdict_lacks_feature(view->judge, test, out))
        return;
    if (out->result == RESULT_FAIL && expect->feature && out->is_unprinted &&
        verdict_lacks_feature(view->judge, test, out))
        return;
    if (out->result == RESULT_FAIL && refused && expect->refusable) {
        *out = (verdict){.result = RESULT_PASS, .requirement = test->requirement};
        verdict_refusal(test, out);
        return;
    }
    for (size_t i = 0; control && i < expect->item_count; i++)
        if (expect->items[i].outcome == ITEM_NEVER)
            judge_decoy(view, expect->items[i].node, refused || result->complained, out);
    /* A complaint that is made of everything says nothing of this stream. */
    if (out->result == RESULT_PASS && control && view->is_decoy_excused && !refused &&
        control->result.complained) {
        verdict_excuse(out, "The command prints the damaged content, and --error-pattern matches "
                            "for a valid stream too.");
        return;
    }
    if (out->result == RESULT_PASS)
        judge_focus(view, out);
    if (out->result == RESULT_PASS)
        evidence_weigh(&view->seen, view->list.book, view->judge->all, test, out);
    /* Its neighbours have the same ordinary values, so they could pass for a message that is lost.
     */
    if (out->result == RESULT_PASS && control && verdict_is_miss(&control->judged) &&
        control->judged.is_unprinted && !view->seen.has_own_message)
        verdict_excuse(out, "The simpler case %s did not pass.", test->control->id);
    if (out->lack == LACK_NOT_REPORTED)
        optionals_judge_bit(lessons_record(view->list.book), view->judge->all, test, out);
    if (control && result->complained)
        judge_complaint(test, control, out);
}

static bool reads_application(case_judge *judge, const test_case *test, verdict *out)
{
    const application_probes *probes = contrast_probes(judge->all, test->application);
    if (!probes || probes->shown[0].usual != test)
        return true;
    output_record_learn_noise(lessons_record(judge->book), probes);
    reading_kind kind = decoding_judge(lessons_record(judge->book), probes);
    if (kind == READS_BYTES)
        verdict_unsupported(out, LACK_DECLINED,
                            "The command shows the bytes of %s, but nothing decoded from them.",
                            test->application->name);
    else if (kind == READS_NOTHING)
        verdict_unsupported(out, LACK_DECLINED,
                            "The command prints the same whatever the content of %s is.",
                            test->application->name);
    return kind == READS_CONTENT;
}

static transcript read_output(const subject_result *result, const test_case *test)
{
    return transcript_read(buffer_text(&result->output), result->output.size, test->bytes,
                           test->size);
}

void output_judge(case_judge *judge, const test_case *test, const subject_result *result,
                  const judged_control *control, verdict *out)
{
    const verdict *before = control ? &control->judged : NULL;
    *out = (verdict){.result = RESULT_PASS, .requirement = test->requirement};
    if (test->requirement->level == LEVEL_ROBUSTNESS) {
        if (before && before->result == RESULT_UNSUPPORTED &&
            !strstr(test->control->id, "/control/"))
            verdict_unsupported(out, before->lack, "%s", before->reason);
    } else if (reads_application(judge, test, out)) {
        inspection view = {.judge = judge, .test = test, .output = read_output(result, test)};
        if (control)
            view.control_output = read_output(&control->result, test->control);
        view.list = (inventory){judge->book, &view.output, &view.control_output, NULL, 0, 0};
        if (view.output.is_cut)
            verdict_excuse(out, "The command prints too much to be compared.");
        else
            inspect(&view, result, control, out);
        if (suite_at(judge->all, test->index)->id == test->id)
            judge->has_shown[test->index] = view.seen.has_message;
        free(view.list.entries);
        transcript_free(&view.output);
        transcript_free(&view.control_output);
    }
    verdict_enforce(judge, test, out);
    /* A miss has its own evidence, even where the control showed nothing of what it is about. */
    bool stands_alone = before && before->result == RESULT_UNSUPPORTED &&
                        before->lack != LACK_NOT_CLAIMED && !test->control->expectation->feature;
    /* Nor does a fault in another field of the control explain it. */
    bool is_other =
        before && verdict_is_miss(before) && before->field && out->field != before->field;
    verdict_settle(judge, test, stands_alone || is_other ? NULL : before, out);
    if (is_other && verdict_is_miss(out) && before->result == RESULT_WARN)
        out->result = RESULT_WARN;
}
