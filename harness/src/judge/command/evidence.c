#include "judge/command/evidence.h"

/* A word or a form that was never seen cannot be checked, but it must differ from the control's. */
static bool is_shown_value(const inventory *list, const inventory_entry *entry)
{
    const lesson *learnt = entry->learnt;
    if (entry->now == SIGHT_RIGHT || entry->now == SIGHT_ELSEWHERE)
        return entry->now == SIGHT_RIGHT || learnt->alone.responds;
    if (entry->now != SIGHT_UNKNOWN || !learnt || !learnt->alone.responds)
        return false;
    for (size_t i = 0; i < learnt->alone.fact_count; i++) {
        const printed_fact *fact = &learnt->alone.facts[i];
        if (!transcript_count_at(list->output, fact->place, fact->value))
            return true;
    }
    return tpeg_type_of(entry->node)->kind == TPEG_FLAG;
}

static bool is_in_last_item(const tpeg_node *node, const tpeg_node *list)
{
    while (node->parent != list)
        node = node->parent;
    return !node->next;
}

void evidence_add(case_evidence *seen, const test_case *test, const inventory *list, bool is_shown)
{
    const tpeg_node *focus = test->expectation->focus;
    bool is_list = focus && tpeg_type_of(focus)->kind == TPEG_LIST;
    seen->has_message |= is_shown;
    for (const inventory_entry *entry = list->entries; entry < list->entries + list->count;
         entry++) {
        if (entry->change == VALUE_REMOVED)
            continue;
        seen->has_own_message |=
            entry->is_distinct && entry->now >= SIGHT_ELSEWHERE &&
            (!item_around(focus) || node_within(entry->node, item_around(focus)));
        bool is_rung =
            test->expectation->is_ladder && contrast_key(entry->node) == contrast_key(focus);
        if (!is_rung && !node_within(entry->node, focus))
            continue;
        seen->has_values = true;
        /* A string that is emptied has no marker, and a long list must be shown to its end. */
        if (!is_list || is_in_last_item(entry->node, focus))
            seen->has_focus |= (is_shown || entry->is_distinct) && is_shown_value(list, entry);
    }
}

static bool shows_any_field(lesson_book *book, const suite *all, const tpeg_node *node)
{
    const field_slot *record = node ? contrast_slot(all, node) : NULL;
    for (const field_slot *slot = record ? record->first : NULL; slot; slot = slot->next)
        if (lesson_shows(lesson_at(book, slot)))
            return true;
    return false;
}

void evidence_weigh(const case_evidence *seen, lesson_book *book, const suite *all,
                    const test_case *test, verdict *out)
{
    const expectation *expect = test->expectation;
    const tpeg_node *focus = expect->focus;
    const lesson *varied = expect->varied ? lesson_on(book, expect->varied) : NULL;
    bool is_on_item = !focus || !item_around(focus) || item_around(focus) == focus;
    bool is_enough;
    if (varied)
        is_enough = test->control == varied->slot->alone.base ? varied->alone.responds
                                                              : varied->together.responds;
    else if (is_on_item)
        is_enough = seen->has_focus || seen->has_decoy || (seen->has_message && !seen->has_values);
    else if (seen->has_values)
        is_enough = seen->has_focus;
    else
        is_enough =
            seen->has_message && shows_any_field(book, all,
                                                 tpeg_holds_nodes(tpeg_type_of(focus)) &&
                                                         tpeg_type_of(focus)->kind != TPEG_LIST
                                                     ? focus
                                                     : contrast_record(focus));
    if (is_enough)
        return;
    const tpeg_node *named = expect->varied ? expect->varied : focus;
    if (is_on_item && !varied)
        verdict_excuse(
            out, "The output shows nothing that tells whether this case was decoded rightly.");
    else if (contrast_is_value(named) && lesson_shows(lesson_on(book, named)))
        verdict_excuse(out, "The command prints this value in a form that cannot be compared.");
    else
        verdict_unsupported(out, LACK_NOT_REPORTED, "The command does not show %s.",
                            verdict_name(named));
}
