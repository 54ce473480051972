#include "judge/command/laws.h"

#include <math.h>
#include <string.h>

#include "cases/marker.h"
#include "cases/other_values.h"
#include "judge/command/excuses.h"
#include "judge/command/marks.h"

enum { SURE_RUN = 8, LONG_RUN = 32, SHOWN_TEXT = 24 };

static bool is_present(const inventory_entry *entry)
{
    return entry->now >= SIGHT_ELSEWHERE;
}

/* Other messages of the case have the same ordinary values, so those tell only if nothing else can.
 */
bool laws_message_is_shown(const inventory *list)
{
    bool has_distinct = false, any_right = false;
    for (const inventory_entry *entry = list->entries; entry < list->entries + list->count;
         entry++) {
        if (entry->is_distinct &&
            (entry->now == SIGHT_RIGHT || (is_present(entry) && entry->node->number > UINT8_MAX)))
            return true;
        has_distinct |= entry->is_distinct && entry->before == SIGHT_RIGHT &&
                        entry->change != VALUE_REMOVED && entry->now != SIGHT_UNKNOWN;
        any_right |= entry->now == SIGHT_RIGHT;
    }
    return any_right && !has_distinct;
}

static void say_value(const tpeg_node *node, char *text, size_t size)
{
    char when[TPEG_TIME_TEXT];
    const tpeg_type *type = tpeg_type_of(node);
    char marker[MARKER_SIZE];
    if (type->kind == TPEG_STRING && !marker_in(node) && marker_of(node, marker)) {
        /* The zeros of UTF-16 and UTF-32 would end the quotation at once. */
        verdict_format(text, size, "\"%.*s...\"", MARKER_SIZE, marker);
    } else if (type->kind == TPEG_STRING) {
        verdict_format(text, size, "\"%.*s%s\"",
                       node->size < SHOWN_TEXT ? (int)node->size : SHOWN_TEXT,
                       (const char *)node->bytes, node->size > SHOWN_TEXT ? "..." : "");
    } else if (type->display == TPEG_SHOW_TIME) {
        tpeg_time_format((uint32_t)node->number, when);
        verdict_format(text, size, "%s", when);
    } else if (type->kind == TPEG_FLAG) {
        verdict_format(text, size, "true");
    } else {
        verdict_format(text, size, "%.10g", value_meant(node));
    }
}

/* Each failure quotes the other case's output too, as that is what the law compares with. */
static void word_miss(const message_view *view, const inventory_entry *entry, const token *stranger,
                      verdict *out)
{
    const lesson *learnt = entry->learnt;
    const test_case *source = NULL;
    char value[64], other[64], quote[LONGEST_QUOTE];
    say_value(entry->node, value, sizeof value);
    if (entry->found_before) {
        source = view->test->control;
        say_value(entry->twin, other, sizeof other);
        token_quote(view->list->control_output, entry->found_before, quote, sizeof quote);
    } else if (learnt && learnt->source) {
        const field_slot *slot = learnt->slot;
        source = learnt->source;
        say_value(source == slot->alone.base ? slot->alone.node : slot->together.node, other,
                  sizeof other);
        memcpy(quote, learnt->quote, sizeof quote);
    }
    if (source)
        VERDICT_SET(out->expected, "%s. For %s in the case %s, the command prints: %s", value,
                    strcmp(value, other) == 0 ? "the same value" : other, source->id, quote);
    else
        VERDICT_SET(out->expected, "%s", value);
    if (stranger)
        marks_show_token(view->list->output, stranger, out);
    else
        VERDICT_SET(out->actual, NOT_PRINTED);
    out->is_unprinted = !stranger;
    verdict_at_value(out, entry->node);
    out->field = entry->node->field;
}

static bool is_under_test(const message_view *view, const inventory_entry *entry)
{
    const expectation *expect = view->test->expectation;
    return entry->node == expect->focus ||
           (expect->is_ladder && contrast_key(entry->node) == contrast_key(expect->focus));
}

static size_t count_right(const inventory_entry *entry, const tpeg_node *node,
                          const transcript *output)
{
    size_t count = 0;
    for (const token *at = NULL; (at = transcript_at(output, entry->found_before->place, at));)
        count += sighting_is_at(node, entry->learnt, output, at);
    return count;
}

/* The tables of an SNI repeat its version and its SCIDs, so one of them may hide another's fault.
 */
static bool is_right_less_often(const message_view *view, const inventory_entry *entry)
{
    return entry->node == view->test->expectation->focus && entry->change == VALUE_CHANGED &&
           is_sni(view->test->application) && entry->found_before &&
           entry->learnt->lines->rank == SCALE_EXACT &&
           count_right(entry, entry->node, view->list->output) <
               count_right(entry, entry->twin, view->list->control_output);
}

/* Order, and independence: something else stands in the value's place. */
static void judge_wrong(const message_view *view, const inventory_entry *entry, verdict *out)
{
    const lesson *learnt = entry->learnt;
    if (!learnt || !learnt->source || entry->now == SIGHT_UNKNOWN ||
        (entry->now == SIGHT_RIGHT && !is_right_less_often(view, entry)))
        return;
    bool is_demand = entry->before == SIGHT_RIGHT,
         is_focus = is_demand && is_under_test(view, entry);
    bool is_placed = learnt->owns_place && learnt->alone.responds && !learnt->depends;
    if (entry->change == VALUE_ADDED ? !is_placed || !excuse_is_tried(learnt)
                                     : !is_demand || (is_present(entry) && !is_placed && !is_focus))
        return;
    const token *stranger = excuse_find_stranger(view, entry);
    if (!stranger ||
        (is_present(entry) && !is_focus && learnt->cells &&
         token_count_cells(view->list->output, stranger) != learnt->cells) ||
        excuse_by_neighbour(view, entry) || excuse_by_form(view, entry, stranger))
        return;
    const char *name = verdict_name(entry->node);
    if (entry->change == VALUE_CHANGED || is_under_test(view, entry))
        verdict_miss(out, "The value of %s is wrong.", name);
    else
        verdict_miss(out,
                     "The value of %s is wrong here, though it is right in a case with other "
                     "fields around it.",
                     name);
    word_miss(view, entry, stranger, out);
}

/* Equivalence, and independence: the value is nowhere. */
static void judge_lost(const message_view *view, const inventory_entry *entry, bool is_shown,
                       verdict *out)
{
    if (entry->now != SIGHT_ABSENT || entry->before != SIGHT_RIGHT)
        return;
    if (is_shown ? excuse_for_absence(view, entry, is_under_test(view, entry))
                 : view->may_be_silent || excuse_for_silence(view))
        return;
    char value[64];
    say_value(entry->node, value, sizeof value);
    word_miss(view, entry, NULL, out);
    if (is_shown) {
        verdict_miss(out, "The %s %s was sent, but is not in the output.",
                     verdict_name(entry->node), value);
        return;
    }
    verdict_miss(out, "%s with the %s %s was sent, but is not in the output.",
                 is_sni(view->test->application) ? "A component of the SNI" : "A message",
                 verdict_name(entry->node), value);
    verdict_at_item(out, view->item);
}

static bool is_counted(const message_view *view, const inventory_entry *entry)
{
    const tpeg_node *focus = view->test->expectation->focus;
    bool is_repeat = focus && focus->field->repeats && item_around(focus) != focus;
    if (entry->change == VALUE_REMOVED || entry->now == SIGHT_UNKNOWN || !focus)
        return false;
    if (is_repeat)
        return node_within(entry->node, focus->parent);
    return tpeg_type_of(focus)->kind == TPEG_LIST && node_within(entry->node, focus);
}

/* Then an item that was not found is printed in another form, as 60 minutes may be. */
static bool has_a_place_for_each(const message_view *view, const inventory_entry *first)
{
    const expectation *expect = view->test->expectation;
    size_t sent = 0;
    for (size_t i = 0; i < expect->item_count; i++)
        for (const tpeg_node *node = expect->items[i].node; node;
             node = tpeg_walk(expect->items[i].node, node))
            sent += node->field == first->node->field;
    return first->found && transcript_count_place(view->list->output, first->found->place) >= sent;
}

/* Count: a field that responds in a short list is nowhere in a long one, nor is their number or
 * their sum. */
static bool is_list_lost(const message_view *view, const inventory_entry *first, size_t total)
{
    char number[24];
    size_t size = (size_t)snprintf(number, sizeof number, "%zu", total);
    uint64_t said = token_hash(number, size);
    return total > LONG_RUN && first->learnt && first->learnt->alone.responds &&
           !excuse_find_stranger(view, first) &&
           transcript_count(view->list->output, said) <=
               transcript_count(view->list->control_output, said) &&
           !excuse_for_count(view, first, total);
}

/* Count: the first items of a list are shown, each by itself, and a later one is not. */
static void judge_count(const message_view *view, const inventory_entry *first, verdict *out)
{
    const inventory *list = view->list;
    const inventory_entry *missing = NULL, *last = first;
    uint64_t key = contrast_key(first->node);
    size_t total = 0, shown = 0, leading = 0, right = 0;
    for (const inventory_entry *entry = list->entries; entry < list->entries + list->count;
         entry++) {
        if (entry->node->field != first->node->field || !is_counted(view, entry) ||
            contrast_key(entry->node) != key)
            continue;
        if (entry < first)
            return;
        if (!missing && entry->now == SIGHT_ABSENT && !excuse_is_default(entry))
            missing = entry;
        bool is_other = entry == first || entry->is_distinct || entry->found != first->found;
        leading += !missing;
        right += !missing && entry->now == SIGHT_RIGHT && is_other;
        shown += is_present(entry);
        total++;
        last = entry;
    }
    if (missing && shown == 0 && is_list_lost(view, first, total)) {
        verdict_miss(out,
                     "None of the %zu values of %s is printed, though those of a short list are.",
                     total, verdict_name(first->node));
        word_miss(view, missing, NULL, out);
        return;
    }
    bool has_ends = is_present(last) && 2 * shown < total;
    if (!missing || (right < 2 && leading < SURE_RUN) || (has_ends && leading < SURE_RUN) ||
        excuse_for_count(view, first, total) || has_a_place_for_each(view, first))
        return;
    verdict_miss(
        out,
        "Of the %zu values of %s in a list, number %zu is not printed, though those before it are.",
        total, verdict_name(first->node), leading + 1);
    word_miss(view, missing, NULL, out);
}

void laws_judge(const message_view *view, verdict *out)
{
    const inventory *list = view->list;
    const inventory_entry *entry, *end = list->entries + list->count;
    bool is_shown = laws_message_is_shown(list);
    const tpeg_node *optional = view->test->expectation->optional;
    for (int pass = 0; pass < 2; pass++) {
        for (entry = list->entries; entry < end && out->result == RESULT_PASS; entry++) {
            if (entry->change == VALUE_REMOVED || excuse_is_wide(entry))
                continue;
            if (pass == 0 && (is_shown || entry->is_distinct))
                judge_wrong(view, entry, out);
            else if (pass == 1 && !node_within(entry->node, optional))
                judge_lost(view, entry, is_shown, out);
        }
    }
    for (entry = list->entries; entry < end && is_shown && out->result == RESULT_PASS; entry++)
        if (entry->change != VALUE_ADDED || entry->now == SIGHT_RIGHT || entry->now == SIGHT_ABSENT)
            if (is_counted(view, entry))
                judge_count(view, entry, out);
}
