#include "judge/verdict.h"

#include <string.h>

#include "base/memory.h"
#include "cases/places.h"

void verdict_format(char *text, size_t size, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *whole = xvprintf(format, arguments);
    va_end(arguments);
    size_t length = strlen(whole);
    if (length >= size) {
        length = size - sizeof "...";
        while (length > 0 && ((uint8_t)whole[length] & 0xC0) == 0x80)
            length--;
        memcpy(whole + length, "...", sizeof "...");
    }
    memcpy(text, whole, strlen(whole) + 1);
    free(whole);
}

void verdict_json(char *text, size_t size, const json_t *value)
{
    char *dumped = value ? json_dumps(value, FORM_DUMP) : NULL;
    verdict_format(text, size, "%s", dumped ? dumped : "nothing");
    free(dumped);
}

const char *verdict_name(const tpeg_node *node)
{
    while (node->parent &&
           (tpeg_type_of(node->parent)->kind == TPEG_LIST ||
            strcmp(node->field->name, "string") == 0 || strcmp(node->field->name, "value") == 0))
        node = node->parent;
    return node->field->name;
}

void verdict_at_value(verdict *out, const tpeg_node *node)
{
    tpeg_path(node, out->path, sizeof out->path);
    out->blamed = (input_mark){node, TPEG_SPAN_VALUE, true};
}

void verdict_at_item(verdict *out, const tpeg_node *item)
{
    tpeg_path(item, out->path, sizeof out->path);
    out->blamed = (input_mark){.node = item};
}

static void rule(verdict *out, case_result result, const char *format, va_list arguments)
{
    char *reason = xvprintf(format, arguments);
    out->result = result;
    VERDICT_SET(out->reason, "%s", reason);
    free(reason);
}

void verdict_miss(verdict *out, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    rule(out, RESULT_FAIL, format, arguments);
    va_end(arguments);
}

void verdict_unsupported(verdict *out, lack_kind lack, const char *format, ...)
{
    va_list arguments;
    *out = (verdict){.requirement = out->requirement, .lack = lack};
    va_start(arguments, format);
    rule(out, RESULT_UNSUPPORTED, format, arguments);
    va_end(arguments);
}

void verdict_unreported(const comparison *state, verdict *out)
{
    const reply_evidence *seen = state->seen;
    const tpeg_field *field = state->unreported    ? state->unreported
                              : seen->has_demanded ? NULL
                                                   : seen->last_lack;
    if (!field)
        return;
    bool is_stated =
        state->claim->source != PROFILE_NONE && compare_claim(state, field) == CLAIM_NO;
    verdict_unsupported(out, is_stated ? LACK_NOT_CLAIMED : LACK_NOT_REPORTED,
                        "The subject does not report %s.", field->name);
    out->reads_on = seen->has_content;
}

bool verdict_lacks_feature(const case_judge *judge, const test_case *test, verdict *out)
{
    claim_state state =
        test->expectation->feature ? profile_feature(judge->claim, test) : CLAIM_YES;
    if (state != CLAIM_YES)
        verdict_unsupported(out,
                            state == CLAIM_NO && judge->claim->source != PROFILE_NONE
                                ? LACK_NOT_CLAIMED
                                : LACK_NOT_REPORTED,
                            "The subject does not support %s.", test->expectation->feature);
    return state != CLAIM_YES;
}

void verdict_enforce(const case_judge *judge, const test_case *test, verdict *out)
{
    if (out->result != RESULT_UNSUPPORTED || out->lack != LACK_DECLINED ||
        !profile_binds(judge->claim, test))
        return;
    const char *name = test->application->name;
    out->result = RESULT_FAIL;
    VERDICT_SET(out->expected, "support, as %s is claimed", name);
    VERDICT_SET(out->actual, "unsupported");
    VERDICT_SET(out->cause, "%s is required but unsupported", name);
}

void verdict_refusal(const test_case *test, verdict *out)
{
    if (test->requirement->level != LEVEL_ROBUSTNESS && !case_has_decoy(test))
        verdict_excuse(out, "The subject refuses the whole stream because part of it is damaged, "
                            "which is allowed.");
}

comparison verdict_comparison(case_judge *judge, const test_case *test)
{
    judge->json.character_table = test->expectation->character_table;
    return (comparison){.json = &judge->json,
                        .claim = judge->claim,
                        .field_claims = judge->field_claims,
                        .seen = &judge->seen,
                        .allows = judge->allows,
                        .overlooked = &judge->overlooked,
                        .focus = test->expectation->focus,
                        .optional = test->expectation->optional,
                        .without_location = test->expectation->without_location,
                        .rule = test->requirement};
}

static uint8_t table_of(const case_judge *judge, const tpeg_node *string)
{
    const tpeg_node *frame = tpeg_enclosing(string, TPEG_COMPONENT_FRAME);
    return frame ? frame->character_table : judge->json.character_table;
}

bool verdict_is_fallback(case_judge *judge, const tpeg_node *string, const char *text, size_t size)
{
    return profile_table(judge->claim, table_of(judge, string)) != CLAIM_YES &&
           compare_in_table_1(&judge->json, string, text, size, false);
}

void verdict_fallback(const tpeg_node *string, verdict *out)
{
    verdict_miss(out,
                 "%s is read in character table 1. That is right only for a decoder that lacks "
                 "the service's table (18234-3 9.2.1.2).",
                 string ? verdict_name(string) : "Text");
    VERDICT_SET(out->cause, "reading in table 1");
    out->result = RESULT_WARN;
}

static const tpeg_node *record_around(const tpeg_node *node)
{
    while (node && tpeg_type_of(node)->kind != TPEG_STRUCTURE &&
           tpeg_type_of(node)->kind != TPEG_COMPONENT)
        node = node->parent;
    return node;
}

/* A case on a layout is blamed on the class in which the difference lies. */
static void attribute(const case_judge *judge, const test_case *test, const comparison *found,
                      verdict *out)
{
    const tpeg_node *focus = test->expectation->focus;
    const tpeg_node *record = record_around(found->field ? found->node : found->node->parent);
    bool is_at_focus = node_within(focus, found->node) || node_within(found->node, focus);
    bool is_layout = strstr(test->requirement->id, ".layout.") != NULL;
    if (is_at_focus && test->expectation->cause)
        return;
    /* Nothing stands before a first attribute to shift it, so its type was misread. */
    const tpeg_type *type = tpeg_type_of(found->node);
    if (!test->control && found->found && !found->field && record && record->child == found->node &&
        type->kind == TPEG_MULTIBYTE && !type->is_signed) {
        out->requirement = catalogue_find(suite_catalogue(judge->all), "typ.multibyte.unsigned");
        VERDICT_SET(out->cause, "IntUnLoMB values");
        return;
    }
    if (!found->found && tpeg_holds_nodes(tpeg_type_of(found->node)))
        record = node_within(focus, found->node) ? NULL : record_around(found->node);
    const requirement *layout =
        record ? catalogue_layout(suite_catalogue(judge->all), tpeg_type_of(record)) : NULL;
    if (layout && (is_layout || !test->control) && (!test->expectation->cause || !is_at_focus)) {
        out->requirement = layout;
        VERDICT_SET(out->cause, "%s", layout->id);
    }
}

static bool continues_character(const char *text, size_t at)
{
    return ((uint8_t)text[at] & 0xC0) == 0x80;
}

/* Leaves out what two strings share at both ends. Where characters are only missing, the one beside
 * the gap is marked. */
static void narrow_mark(const json_t *expected, output_mark *mark)
{
    const char *sent = json_string_value(expected), *text = json_string_value(mark->value);
    size_t from = 0, to = json_string_length(mark->value), end = json_string_length(expected);
    size_t size = to;
    if (!sent || !size)
        return;
    while (from < to && from < end && text[from] == sent[from])
        from++;
    for (; to > from && end > from && text[to - 1] == sent[end - 1]; end--)
        to--;
    from -= from == size;
    to += to == from;
    while (from > 0 && continues_character(text, from))
        from--;
    while (to < size && continues_character(text, to))
        to++;
    mark->offset = from;
    mark->size = to - from;
}

/* What says that a value is there. */
static tpeg_span_role announcer_of(const comparison *found)
{
    if (tpeg_type_of(found->node)->kind == TPEG_LIST)
        return TPEG_SPAN_COUNT;
    return found->field->presence == TPEG_SELECTED ? TPEG_SPAN_SELECTOR : TPEG_SPAN_ID;
}

void verdict_difference(case_judge *judge, const test_case *test, const comparison *found,
                        verdict *out)
{
    const tpeg_node *node = found->node;
    bool in_list = found->field && tpeg_type_of(node)->kind == TPEG_LIST;
    const char *name = found->field && !in_list ? found->field->name : verdict_name(node);
    char path[256];
    tpeg_path(node, path, sizeof path);
    verdict_json(out->actual, sizeof out->actual, found->found);
    out->mark = (output_mark){.value = found->found, .holder = found->holder, .key = found->key};
    if (found->field) {
        out->blamed = (input_mark){node, announcer_of(found), true};
        VERDICT_SET(out->path, "%s%s%s", path, *path && !in_list ? "." : "", in_list ? "" : name);
        VERDICT_SET(out->expected, "nothing");
        verdict_miss(out, "There is %s %s that was not sent.",
                     in_list ? "an item in" : "a value for", name);
    } else {
        json_t *expected = form_write(&judge->json, node);
        verdict_at_value(out, node);
        if (tpeg_type_of(node)->kind == TPEG_STRING || tpeg_type_of(node)->kind == TPEG_BYTES)
            narrow_mark(expected, &out->mark);
        verdict_json(out->expected, sizeof out->expected, expected);
        json_decref(expected);
        if (node->parent)
            verdict_miss(out,
                         found->found ? "The value of %s is wrong."
                                      : "The value of %s was sent, but is missing.",
                         name);
        else
            verdict_miss(out, "The %s is wrong.", tpeg_type_of(node)->name);
    }
    attribute(judge, test, found, out);
    out->field = found->field ? found->field : node->field;
    out->is_absence = !found->field && !found->found;
}

/* A lack explains why something is missing, but not why it is wrong. */
static bool is_wrong_despite(const verdict *control, const verdict *judged)
{
    return control->lack != LACK_NOT_CLAIMED && judged->result == RESULT_FAIL && judged->field &&
           !judged->is_absence;
}

void verdict_settle(const case_judge *judge, const test_case *test, const verdict *control,
                    verdict *out)
{
    if (!verdict_is_miss(out))
        return;
    bool is_own = control && is_wrong_despite(control, out);
    bool is_soft = out->result == RESULT_WARN || test->requirement->level == LEVEL_RECOMMENDED;
    if (test->basis == TPEG_INFERRED || out->requirement->basis == TPEG_INFERRED ||
        (out->field && field_basis(out->field) == TPEG_INFERRED))
        out->result = RESULT_WARN;
    else
        out->result = is_soft && !judge->strict ? RESULT_WARN : RESULT_FAIL;
    if (!out->cause[0])
        VERDICT_SET(out->cause, "%s",
                    test->expectation->cause && out->requirement == test->requirement
                        ? test->expectation->cause
                        : out->requirement->id);
    if (!control || control->result == RESULT_PASS || control->reads_on)
        return;
    if (control->result == RESULT_UNSUPPORTED) {
        if (!is_own)
            verdict_unsupported(out, control->lack, "%s", control->reason);
        return;
    }
    out->requirement = control->requirement;
    memcpy(out->cause, control->cause, sizeof out->cause);
    out->result = control->result == RESULT_WARN ? RESULT_WARN : out->result;
    out->follows_control = true;
}
