/* The judge of what a plain command prints. A marker is asked for only where the command printed
 * the one in the same field of the control. */
#include <string.h>

#include "base/memory.h"
#include "judge/printed.h"

typedef struct {
    const test_case *test;
    text_span output, control_output;
    case_marker *shown; /* the markers of the control that the command printed */
    size_t count, capacity;
    size_t judged; /* how many of the case's items could be judged */
} inspection;

static text_span span_of(const command_output *output)
{
    return output ? (text_span){output->text, output->size} : (text_span){"", 0};
}

static size_t rank_in_role(const tpeg_node *node)
{
    size_t rank = 0;
    for (const tpeg_node *other = node->parent->child; other && other != node; other = other->next)
        rank += other->field == node->field;
    return rank;
}

/* Whether two nodes have the same path within their items. */
static bool same_slot(const tpeg_node *a, const tpeg_node *b)
{
    for (; a->field == b->field; a = a->parent, b = b->parent) {
        if (item_around(a) == a)
            return true;
        if (rank_in_role(a) != rank_in_role(b))
            return false;
    }
    return false;
}

static bool is_printed(text_span output, const case_marker *marker)
{
    return marker_find(output, output.text, marker) != NULL;
}

static void collect_shown(inspection *view, const test_case *test, text_span output)
{
    const expectation *expect = test->expectation;
    for (size_t i = 0; i < expect->item_count; i++) {
        for (case_marker marker = {0}; expect->items[i].outcome == ITEM_MUST &&
                                       marker_next(expect->items[i].node, &marker);) {
            if (!is_printed(output, &marker))
                continue;
            view->shown = xgrow(view->shown, view->count, &view->capacity, sizeof marker);
            view->shown[view->count++] = marker;
        }
    }
}

static const case_marker *shown_twin(const inspection *view, const case_marker *marker)
{
    for (size_t i = 0; i < view->count; i++)
        if (same_slot(view->shown[i].node, marker->node))
            return &view->shown[i];
    return NULL;
}

/* A tool that keeps a store shows no cancellation, and no part or master on its own. */
static bool may_be_hidden(const tpeg_node *message)
{
    const tpeg_node *management = message_management(message);
    if (!management)
        return tpeg_get_number(message, "versionID", 0) == UINT8_MAX;
    return tpeg_get(management, "cancelFlag") ||
           !tpeg_type_is(tpeg_type_of(management), "mmc", "MessageManagementContainer");
}

static bool is_wide(const tpeg_node *node)
{
    uint8_t table = tpeg_enclosing(node, TPEG_COMPONENT_FRAME)->character_table;
    return table == TPEG_UTF_16 || table == TPEG_UTF_32;
}

/* Other content than the control's may change which texts a tool picks, so then any marker will
 * do. Returns whether `lost` is one that had to show. */
static bool find_lost(inspection *view, const tpeg_node *item, case_marker *lost)
{
    const expectation *expect = view->test->expectation;
    bool any_printed = false, any_asked = false;
    *lost = (case_marker){0};
    for (case_marker marker = {0}; marker_next(item, &marker);) {
        bool printed = is_printed(view->output, &marker);
        bool asked = shown_twin(view, &marker) && !node_within(marker.node, expect->optional) &&
                     (marker.is_id || !is_wide(marker.node));
        if (asked && !printed && !lost->node)
            *lost = marker;
        any_printed |= printed;
        any_asked |= asked;
    }
    bool is_excused = expect->needs_store || may_be_hidden(item);
    view->judged += any_printed || (any_asked && !is_excused);
    return lost->node && !is_excused && (expect->like_control || !any_printed);
}

/* Only where it is printed as content is, and not in a dump of the bytes that were skipped. */
static bool shows_decoy(const inspection *view, const case_marker *decoy)
{
    for (size_t i = 0; i < view->count; i++) {
        if (view->shown[i].node->field != decoy->node->field)
            continue;
        text_span usual = marker_label(
            view->control_output,
            marker_find(view->control_output, view->control_output.text, &view->shown[i]));
        for (const char *at = marker_find(view->output, view->output.text, decoy); at;
             at = marker_find(view->output, at + 1, decoy))
            if (marker_same_label(marker_label(view->output, at), usual))
                return true;
    }
    return false;
}

static void name_marker(const case_marker *marker, verdict *out, char *text, size_t size)
{
    tpeg_path(marker->node, out->path, sizeof out->path);
    verdict_format(text, size, "the %s %s in the output", marker->is_id ? "message id" : "text",
                   marker->text);
}

static void judge_decoys(inspection *view, verdict *out)
{
    const expectation *expect = view->test->expectation;
    for (size_t i = 0; i < expect->item_count && out->result == RESULT_PASS; i++) {
        for (case_marker marker = {0}; expect->items[i].outcome == ITEM_NEVER &&
                                       out->result == RESULT_PASS &&
                                       marker_next(expect->items[i].node, &marker);) {
            if (!shows_decoy(view, &marker))
                continue;
            verdict_miss(out, "The command prints content that must not be decoded.");
            VERDICT_SET(out->expected,
                        "nothing of it, or a complaint that --error-pattern matches");
            name_marker(&marker, out, out->actual, sizeof out->actual);
        }
    }
}

static void judge_markers(const case_judge *judge, inspection *view, verdict *out)
{
    const expectation *expect = view->test->expectation;
    case_marker lost;
    for (size_t i = 0; i < expect->item_count && out->result == RESULT_PASS; i++) {
        if (expect->items[i].outcome != ITEM_MUST || !find_lost(view, expect->items[i].node, &lost))
            continue;
        if (verdict_lacks_feature(judge, view->test, out))
            return;
        verdict_miss(out, "The command does not print content that it prints for the control %s.",
                     view->test->control->id);
        name_marker(&lost, out, out->expected, sizeof out->expected);
        VERDICT_SET(out->actual, "nothing of it");
    }
}

static void judge_focus(case_judge *judge, const inspection *view, const verdict *control,
                        verdict *out)
{
    exec_probe probe = view->test->expectation->probe;
    if (probe == PROBE_LEARN)
        printed_learn(view->test, view->output, view->control_output, out);
    else if (probe == PROBE_NUMBER)
        printed_number(view->test, view->output, control, view->control_output, out);
    else if (probe == PROBE_TEXT)
        printed_text(judge, view->test, view->output, out);
}

static void judge_against_control(case_judge *judge, inspection *view, const command_output *output,
                                  const verdict *control, const command_output *control_output,
                                  verdict *out)
{
    const test_case *test = view->test;
    bool refused = output->exit_status != 0 && output->exit_status != control_output->exit_status;
    if (test->requirement->level == LEVEL_ROBUSTNESS)
        return;
    if (!refused && !output->complained)
        judge_decoys(view, out);
    judge_markers(judge, view, out);
    if (out->result == RESULT_FAIL && refused && test->expectation->refusable) {
        *out = (verdict){.result = RESULT_PASS, .requirement = test->requirement};
        verdict_refusal(test, out);
        return;
    }
    if (out->result == RESULT_PASS)
        judge_focus(judge, view, control, out);
    if (out->result == RESULT_PASS && view->judged == 0 && !case_has_decoy(test))
        verdict_excuse(out, "The command prints no marker by which this case can be judged.");
}

void judge_output(case_judge *judge, const test_case *test, const command_output *output,
                  const verdict *control, const command_output *control_output, verdict *out)
{
    inspection view = {
        .test = test, .output = span_of(output), .control_output = span_of(control_output)};
    bool has_control = test->control && control && control_output;
    *out = (verdict){.result = RESULT_PASS, .requirement = test->requirement};
    collect_shown(&view, has_control ? test->control : test,
                  has_control ? view.control_output : view.output);
    if (view.count == 0)
        verdict_unsupported(
            out, has_control && test->control->control ? LACK_NO_EVIDENCE : LACK_DECLINED,
            "The command does not print the markers of %s.",
            has_control ? test->control->id : "this plain stream");
    else if (has_control)
        judge_against_control(judge, &view, output, control, control_output, out);
    verdict_enforce(judge, test, out);
    verdict_settle(judge, test, control, out);
    free(view.shown);
}
